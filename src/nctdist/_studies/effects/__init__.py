"""Effect sizes. `options` declares what `effect` takes, and `question` hands it to the source that was given."""
