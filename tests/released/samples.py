"""One real result of every kind, made with public calls alone. The result classes are reached through these."""

from functools import cache

from released.interface import FOLDER, SAVED

import ostov as ov

JOBS = {path.stem: path for path in sorted((FOLDER / "jobs").glob("*.toml"))}


@cache
def outcome(name):
    return ov.io.read_job(JOBS[name]).run()


def analysis(name):
    job = outcome(name).job
    return job.structure.analyse(**{code.action: code.code for code in job.codes})


@cache
def samples():
    steel = ov.Material(E=2e11, density=7850)
    mast = ov.Cantilever([ov.Segment(10.0, ov.Section.pipe(0.5, 0.01))], steel)
    case = mast.model.add_case("dead")
    case.add_gravity()
    statics, modes = ov.solve_static(mast.model), ov.solve_modes(mast.model, 8)
    spectrum = ov.Spectrum([0.0, 10.0], [1.0, 1.0])
    peaks = [ov.solve_spectrum(modes, spectrum, direction=axis, least_mass=0) for axis in "xy"]
    history = ov.solve_history(modes, ov.Accelerogram([0.0, 0.1, 0.2], [0.0, 1.0, 0.0]), least_mass=0)
    shell = ov.io.load_model(SAVED / "shell-format-1.json")
    shell_statics, shell_modes = ov.solve_static(shell), ov.solve_modes(shell, 2)
    water = shell_statics["water"]
    wind, area = ov.codes.SP20(region="II"), ov.structures.frame_wind.MemberArea(mast.beams, diameter=0.5)
    return {
        **{name.replace("-", "_") + "_analysis": analysis(name) for name in JOBS},
        "outcome": outcome("column-codes"),
        "mast": mast,
        "case": case,
        "mesh": ov.meshers.rectangle(1.0, 1.0, 1, 1),
        "statics": statics,
        "extremes": statics["dead"].member_extremes(mast.beams),
        "envelope": statics.envelope(),
        "bounds": statics.envelope().displacements,
        "modes": modes,
        "peak": peaks[0],
        "directions": ov.combine_directions(peaks),
        "history": history,
        "instant": history.at_step(1),
        "buckling": ov.solve_buckling(mast.model, "dead"),
        "wind": ov.structures.add_wind(mast.model, wind, area),
        "earthquake": ov.structures.solve_seismic(mast.model, ov.codes.EN1998(acceleration=2.0, ground="B")),
        "shell": shell,
        "shell_case": ov.AxisymmetricModel().add_case("dead"),
        "shell_path": shell.path(0),
        "shell_statics": shell_statics,
        "shell_envelope": shell_statics.envelope(),
        "shell_modes": shell_modes,
        "shell_readings": [
            *(water.shell_forces(1, 0.5), water.shell_stresses(1, 0.5), water.displacements(1, 0.5)),
            *(water.reactions((5, 0)), water.ring_forces(0), water.column_forces(0), water.total_load),
        ],
        "sweep": ov.io.sweep(dict, {"x": [1.0]}, workers=1, progress=False),
        "job_sweep": ov.io.sweep_job(JOBS["column"], {"wind.region": ["II"]}, workers=1, progress=False),
    }
