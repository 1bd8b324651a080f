from typing import Any

config: dict[str, Any]
sync: Any

def PyWorker(url: str, **options: object) -> Any: ...  # noqa: N802
