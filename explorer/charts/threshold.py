"""From a branch's spike to the neuron's effective threshold."""

import numpy as np

import explorer as ex
from explorer.charts.looks import around_spike, records_arguments


@records_arguments
def effective_input(p: ex.Parameters) -> ex.Chart:
    crossings = ex.threshold_crossings(p)
    spike = p.branches * p.dendritic_threshold + 3 * (p.load * p.weight_variance) ** 0.5
    x = ex.Axis.covering("summed input u", -0.5, 1, 1.2 * spike, 1.2 * p.neuron_threshold, crossings[:1])
    span = ex.Axis.covering("", -0.2 * x.high, x.low)
    u = around_spike(p, span.low, x.high)
    mean, spread = ex.effective_input(u, p), ex.effective_std(u, p)
    far = 100 * x.high
    return ex.Chart(
        "What reaches the soma",
        ex.Axis(x.label, span.low, x.high),
        ex.Axis.covering("somatic input F̄", span.low, 1, 1.1 * mean.max(), 1.2 * p.neuron_threshold),
        [
            ex.Series("± Std", np.r_[u, u[::-1]], np.r_[mean + spread, (mean - spread)[::-1]], style="area"),
            ex.Series("Θ", [-far, far], p.neuron_threshold, "guide", "dashdot"),
            ex.Series("linear", [-far, far], [-far, far], "linear", "longdash"),
            ex.Series("dendritic", u, mean),
            ex.Series("ϑ", crossings, p.neuron_threshold, style="circle"),
        ],
    )
