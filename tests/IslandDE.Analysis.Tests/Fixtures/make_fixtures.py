"""Writes scipy.json beside this file: samples, and what SciPy makes of them. Needs Debian's python3-scipy."""

import json
import math
from pathlib import Path

import numpy as np
import scipy
from scipy import optimize, stats

random = np.random.RandomState(2024)


def unit_of(values):
    """SciPy's variance underflows near 1e-200. A power of two rescales exactly, and t does not depend on the scale."""
    return 2.0 ** math.frexp(abs(values).max())[1]


def pair(name, a, b):
    a, b = np.asarray(a, float), np.asarray(b, float)
    unit = unit_of(np.concatenate([a, b]))
    x, y = a / unit, b / unit
    welch = stats.ttest_ind(x, y, equal_var=False)
    shares = np.array([stats.sem(x), stats.sem(y)]) ** 2
    df = shares.sum() ** 2 / (shares[0] ** 2 / (len(x) - 1) + shares[1] ** 2 / (len(y) - 1))
    assert math.isclose(2 * stats.t.sf(abs(welch.statistic), df), welch.pvalue, rel_tol=1e-11)
    # SciPy's own t.ppf is good to only about 1e-9, so its t.sf is inverted here.
    critical = optimize.brentq(lambda t: stats.t.sf(t, df) - 0.025, 1, 20, xtol=1e-14)
    error, difference = math.sqrt(shares.sum()) * unit, (x.mean() - y.mean()) * unit
    ranks = stats.mannwhitneyu(a, b)
    return dict(
        name=name, a=a.tolist(), b=b.tolist(), mean=x.mean() * unit, sd=stats.tstd(a / unit_of(a)) * unit_of(a),
        quartiles=np.quantile(a, [0.25, 0.5, 0.75]).tolist(), t=welch.statistic, t_p=welch.pvalue, df=df,
        standard_error=error, lower=difference - critical * error, upper=difference + critical * error,
        u=ranks.statistic, rank_sum_p=ranks.pvalue, a12=(np.sign(a[:, None] - b).mean() + 1) / 2)


def friedman(name, errors):
    problems, algorithms = errors.shape
    test = stats.friedmanchisquare(*errors.T)
    q = optimize.brentq(lambda q: stats.studentized_range.sf(q, algorithms, np.inf) - 0.05, 2, 12, xtol=1e-13)
    return dict(
        name=name, errors=errors.tolist(), chi_squared=test.statistic, p=test.pvalue,
        mean_ranks=stats.rankdata(errors, axis=1).mean(axis=0).tolist(),
        critical_difference=q / math.sqrt(2) * math.sqrt(algorithms * (algorithms + 1) / (6 * problems)))


def normal(mean, deviation, count):
    return random.normal(mean, deviation, count)


pairs = [
    pair("equal sizes", normal(1, 1, 25), normal(1.5, 1, 25)),
    pair("unequal sizes and spreads", normal(0, 5, 11), normal(2, 0.1, 51)),
    pair("many ties", random.randint(0, 4, 30), random.randint(1, 5, 19)),
    pair("mostly zeros", [0] * 22 + [0.99, 0.99, 1.98], [0] * 9 + [0.99] * 12),
    pair("one side constant", [0] * 10, normal(1, 0.5, 12)),
    pair("near 1e-200", normal(3, 1, 25) * 1e-200, normal(4, 2, 20) * 1e-200),
    pair("near 1e-300", normal(3, 1, 12) * 1e-300, normal(3, 1, 15) * 1e-300),
    pair("near 1e200", normal(3, 1, 9) * 1e200, normal(4, 1, 14) * 1e200),
    pair("over thirty decades", 10 ** random.uniform(-30, 0, 25), 10 ** random.uniform(-20, 0, 25)),
    pair("tiny against ordinary", normal(3, 1, 25) * 1e-200, normal(5, 1, 25)),
    pair("far apart", normal(0, 1, 51), normal(30, 1, 51)),
    pair("almost the same", np.arange(20.0), np.arange(20.0) + 2.0 ** -26),
    pair("identical", [1, 2, 3, 4], [1, 2, 3, 4]),
    pair("two each", [1, 2], [3, 5]),
    pair("exact, small", normal(0, 1, 5), normal(1, 1, 7)),
    pair("exact, eight against many", normal(0, 1, 8), normal(0.3, 1, 60)),
    pair("small with ties", [1, 1, 2, 3], [2, 3, 3, 4, 5]),
    pair("negative", normal(-1000, 1, 15), normal(-1001, 3, 9)),
    pair("large", normal(0, 1, 400).round(2), normal(0.1, 1, 300).round(2)),
]
friedmans = [
    friedman("three algorithms", random.rand(8, 3) + [0, 0.2, 0.4]),
    friedman("ties", random.randint(0, 3, (15, 5)).astype(float)),
    friedman("some problems all tied", np.vstack([np.zeros((4, 4)), random.rand(6, 4)])),
    friedman("tiny values", (random.rand(10, 4) + np.arange(4) / 4) * 1e-200),
    friedman("twelve on sixty", (random.rand(60, 12) + np.arange(12) / 10).round(2)),
]
lines = [",\n".join(json.dumps(case) for case in cases) for cases in (pairs, friedmans)]
Path(__file__).with_name("scipy.json").write_text(
    f'{{"scipy": "{scipy.__version__}",\n"pairs": [\n{lines[0]}\n],\n"friedman": [\n{lines[1]}\n]}}\n')
