"""What `power`, `sample-size` and `equivalence` share.

`solving` finds the power, the size or the effect of any `Test`, and `showing` reports one answer or a table of them.
The tests are in `t`, `tost` and `modelled`, which makes one of each F or chi-square test in `models`.
"""
