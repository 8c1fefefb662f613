"""What `effect` estimates: a d in `differences`, that of each study in `table`, and η² and its kin in `variance`."""
