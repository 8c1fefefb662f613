"""What `power`, `sample-size` and `equivalence` share.

`solving` finds the power, the size or the effect of any `Test`, and `showing` reports one answer or a table of them.
The tests are in `t` and `tost`, and in the rows of `f` and `chisquare`, which `models` turns into tests.
"""
