"""A function for worker processes to import quickly."""

import os
import time


def square_or_fail(number):
    if number == "crash":
        os._exit(3)
    return number**2


def square_slowly(number, seconds):
    time.sleep(seconds)
    return number**2
