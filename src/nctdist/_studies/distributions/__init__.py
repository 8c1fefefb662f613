"""The functions of the four distributions, as questions. `functions` lists them without loading any."""
