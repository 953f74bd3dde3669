import pytest

from inclining.experiment.statistics import student


@pytest.mark.parametrize(("shifts", "tabulated"), [(8, 5.4), (9, 5.0), (10, 4.8), (11, 4.6), (14, 4.2)])
def test_students_t_is_that_of_the_maritime_registers_table(shifts, tabulated):
    assert student(0.999, shifts - 1) == pytest.approx(tabulated, abs=0.05)
