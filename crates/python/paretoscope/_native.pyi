from collections.abc import Callable

class Handle:
    def call(
        self, request: str, data: bytes, watch: Callable[[str], bool]
    ) -> tuple[str, Handle | None, BaseException | None]: ...
