"""Candidate groups as a programme for the peers."""

import numpy as np
from peers.programme import LinearModel
from scipy import sparse

from tourweave import Candidates


def programme_of(candidates: Candidates) -> LinearModel:
    """Caps that cannot bind are left out."""
    groups, tourists = len(candidates.value), len(candidates.tourists)
    serves = sparse.csc_array(
        (np.ones(len(candidates.members)), candidates.members, candidates.start), (tourists, groups)
    )
    binding = np.flatnonzero(candidates.max_groups < tourists)
    runs = sparse.csr_array(1.0 * (candidates.route == binding[:, None]))
    return LinearModel(
        value=-candidates.value if candidates.minimise else candidates.value,
        matrix=sparse.vstack((serves, runs), format="csr"),
        lower=np.concatenate((np.ones(tourists), np.zeros(len(binding)))),
        upper=np.concatenate((np.ones(tourists), candidates.max_groups[binding])),
    )
