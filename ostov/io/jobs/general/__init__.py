"""Any frame, plate or shell model, described as data: the job kinds "model" and "axisymmetric"."""

from ostov.io.jobs.general.frame import GeneralModel
from ostov.io.jobs.general.revolved import RevolvedModel

__all__ = ["GeneralModel", "RevolvedModel"]
