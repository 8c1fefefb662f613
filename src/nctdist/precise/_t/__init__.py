"""The paper's own quantities and methods for the t, which the public modules name and check."""
