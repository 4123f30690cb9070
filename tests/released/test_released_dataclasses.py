"""What a program may do with a result that was released as a dataclass."""

from dataclasses import fields, replace

import ostov as ov


def test_the_modes_of_a_shell_of_revolution_are_a_dataclass():
    model = ov.AxisymmetricModel()
    model.add_line((2, 0), (2, 10), ov.Material(E=210e9, nu=0.3, density=7850.0), 0.01)
    model.add_supports((2, 0))
    modes = ov.solve_modes(model, 2, harmonic=1)
    released = ["harmonic", "periods", "points", "shapes", "participation", "total_mass", "free_mass"]
    assert [field.name for field in fields(modes)][:7] == released
    assert (replace(modes, periods=2 * modes.periods).frequencies == modes.frequencies / 2).all()
