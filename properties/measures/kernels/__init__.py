"""The compiled searches. They have their own folder, as editing any file in it recompiles them.

Numba compiles a kernel again for each new type of argument, and a read-only array is a type of its
own. So `sums.py` and `segments.py`, the only callers, always pass the same types.
"""
