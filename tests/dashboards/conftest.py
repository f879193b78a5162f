from tests.visits.conftest import baseline, follow_up, on_day

__all__ = ["baseline", "follow_up", "on_day"]
