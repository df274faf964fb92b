"""The equations that several panels show, as LaTeX by caption."""

TRANSFER = {
    "A branch passes its input on, or spikes (Eq. 1):": r"f(u)=\begin{cases}u & u<\theta\\ D & u\ge\theta"
    r"\end{cases}"
}
_SPIKING_INPUT = {
    "The mean input to the soma, for a summed input u (Eqs. 23–25):": r"\bar F(u)=BDP_\mathrm{NL}"
    r"+(1-P_\mathrm{NL})\,u-BC_\mathrm{NL}",
    "with σ² = α·Var[w] and": r"P_\mathrm{NL}=\tfrac12\operatorname{erfc}\frac{B\theta-u}{\sqrt2\,\sigma},"
    r"\qquad C_\mathrm{NL}=\frac{\sigma}{B\sqrt{2\pi}}\,e^{-(B\theta-u)^2/2\sigma^2}",
}
_ANY_INPUT = {
    "The mean input to the soma, for a summed input u, with σ² = α·Var[w] and a standard normal z:": r"\bar"
    r" F(u)=B\Big\langle f\Big(\frac{u+\sigma z}B\Big)\Big\rangle"
}
EFFECTIVE_INPUT = {**_SPIKING_INPUT, "The effective threshold (Eq. 26):": r"\bar F(\vartheta)=\Theta"}
ZERO_THRESHOLD = {
    "For θ = 0 and high T (App. A8):": r"m\to\tfrac12\tanh\frac{BD-\Theta}T+\tfrac12\tanh\frac\Theta T"
}
# By its caption, what replaces each equation of the paper's spike if the user brings a branch function.
FOR_ANY_BRANCH: dict[str, dict[str, str]] = {
    **{caption: {} for caption in (*TRANSFER, *ZERO_THRESHOLD)},
    **dict.fromkeys(_SPIKING_INPUT, _ANY_INPUT),
}
DELTA_M = {
    "The drift of the overlap in the single-pattern theory (Eq. 30):": r"\Delta m="
    r"\tfrac12\tanh\frac{\bar F(m)-\Theta}{T}-\tfrac12\tanh\frac{\bar F(-m)-\Theta}{T}-m"
}
REFINED = {
    "In the refined theory, a neuron in state v has the local field ξm + sz + Γv + √V y. The Gaussian "
    "crosstalk z is quenched, and y is its thermal fluctuation:": r"\mu=\frac"
    r"{\mathrm{up}-\mathrm{down}}{\mathrm{up}+\mathrm{down}},\qquad m=\langle\xi\mu\rangle,\qquad "
    r"q=\langle\mu^2\rangle,\qquad\chi=\langle\mu'\rangle",
    "Here up and down are the probabilities that the neuron switches on and off, averaged over y. The "
    "quenched crosstalk s, the thermal variance V and the Onsager reaction Γ are:": r"s^2=\frac{\alpha q}"
    r"{(1-\chi)^2},\qquad V=\frac{\alpha(1-q)}{1-\chi},\qquad\Gamma=\frac{\alpha\chi}{1-\chi}",
}
GLAUBER = {
    "The probability that a simulated neuron turns on (Eqs. 19, 28):": r"p(v_n=+1)="
    r"\frac1{1+e^{-2(G_n-\Theta)/T}},\qquad G_n=\sum_{b=1}^B f\Big(\sum_m w_{n,b,m}v_m\Big)"
}
ENERGY = {
    "The energy, with Θ in place of ϑ for the linear network (Eqs. 15, 27):": r"E=-\tfrac12"
    r"\sum_{n,m}w_{n,m}v_nv_m+\vartheta\sum_n v_n"
}
