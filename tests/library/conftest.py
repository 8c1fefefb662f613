import named_cpu  # noqa: F401
