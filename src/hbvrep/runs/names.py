"""The names of results, which give way to those of the model."""

from collections.abc import Container


def result_name(name: str, taken: Container[str]) -> str:
    return result_name(name + "_", taken) if name in taken else name
