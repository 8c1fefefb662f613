"""The inverses. They call the same dispatchers as the forward functions."""
