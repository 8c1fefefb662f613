"""What `power`, `intervals`, `tolerance` and `sampling` share. It rests on the public distribution functions only."""
