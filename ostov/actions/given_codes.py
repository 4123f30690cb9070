"""The check of the codes that a structure is given."""

from ostov.codes.seismic import SeismicCode
from ostov.codes.wind import WindCode
from ostov.errors import InputError


def require_action(wind: WindCode | None, seismic: SeismicCode | None) -> None:
    if wind is None and seismic is None:
        raise InputError("Nothing loads this structure. Give a wind code, a seismic code, or both.")
    check_codes(wind, seismic)


def check_codes(wind: WindCode | None, seismic: SeismicCode | None) -> None:
    for name, code, interface in (("wind", wind, WindCode), ("seismic", seismic, SeismicCode)):
        if code is not None and (isinstance(code, type) or not isinstance(code, interface)):
            raise InputError(f"{name} must be a {name} code, not {code!r:.80}.")
