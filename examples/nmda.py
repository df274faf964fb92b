"""An NMDA-like branch, from its effective threshold to its phase diagram."""

import numpy as np

import explorer as ex


def nmda(u):
    """A weak linear response, and a smooth plateau that sets in near u = 0.15."""
    return 0.5 * u + 0.3 * (1 + np.tanh((u - 0.15) / 0.05))


p = ex.Parameters(transfer=nmda, load=0.02)
threshold = ex.effective_threshold(p)
critical = ex.critical_temperature(p, theory="refined")
print(f"ϑ = {threshold:.3f} and T_c = {critical.value:.2f}")

chart = ex.Charts(
    [
        ex.charts.effective_input(p),
        ex.charts.overlap_by_temperature(p, theory="refined", size=1000),
        ex.charts.phase_map(p, theory="refined"),
    ]
)
chart.save("nmda.png")
