"""The tables, examples and figures of Gil, Segura and Temme, computed with `nctdist.precise`."""
