"""Settings for all tests. They apply inside Pyodide too."""

from hypothesis import HealthCheck, settings

# The same cases on every run, however slow the machine.
settings.register_profile(
    "smalti",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.load_profile("smalti")
