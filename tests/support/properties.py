"""Property tests over seeds, which fail if too few of the seeds reach their assertions.

TOURWEAVE_SEED_FACTOR multiplies the number of seeds, as `make audit` does.
"""

import os


class _VacuousError(Exception):
    pass


def assume(condition):
    """A seed for which this is false shows nothing, and is not counted."""
    if not condition:
        raise _VacuousError


def for_seeds(count, *, reaching):
    """Make a test of `check(seed)`. At least `reaching` seeds must get past every `assume`."""

    def decorate(check):
        def test():
            reached = 0
            for seed in range(count * int(os.environ.get("TOURWEAVE_SEED_FACTOR", "1"))):
                try:
                    check(seed)
                    reached += 1
                except _VacuousError:
                    pass
                except BaseException as error:
                    error.add_note(f"With seed {seed}")
                    raise
            assert reached >= reaching, f"Only {reached} of {count} seeds reached the assertions"

        return test

    return decorate
