"""The working of a calculation, as a code of your own imports it."""

from ostov.record.steps import UNCONFIRMED as UNCONFIRMED
from ostov.record.steps import Origin as Origin
from ostov.record.steps import Overrides as Overrides
from ostov.record.steps import Standard as Standard
from ostov.record.steps import Step as Step
from ostov.record.steps import Trace as Trace
from ostov.record.steps import Working as Working
