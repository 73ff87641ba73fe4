"""The quick search for one series reaches what the search for a batch does."""

import numpy as np
import pytest
from pytest import approx

import srgm_core as srgm
from srgm_core.fitting.estimate import fit_history
from srgm_core.models import MODELS

QUICK = [name for name, m in MODELS.items() if len(m.axes) <= 2 and m.clock != "failures"]


@pytest.mark.parametrize("model", QUICK)
def test_it_agrees_on_falling_peaked_flat_and_sparse_counts(model):
    random, weeks = np.random.default_rng(0), np.arange(1, 41)
    for means in (20 * 0.93**weeks, 6 * weeks * 0.85**weeks, 4 + 0 * weeks, 2 / weeks**0.7):
        data = srgm.FailureData.from_counts(random.poisson(means), random.uniform(1, 2, 40))
        alone, batched = srgm.fit(data, model), fit_history(data, model, "mle", [30, 40])[1]
        assert alone.status == batched.status
        assert alone.log_likelihood == approx(batched.log_likelihood, abs=1e-4)
        assert alone.total_faults == approx(batched.total_faults, rel=5e-3)
