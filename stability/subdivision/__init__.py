"""The attained subdivision index of SOLAS II-1/6 and 7."""
