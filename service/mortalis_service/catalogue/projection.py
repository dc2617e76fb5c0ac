"""Methods: projection."""

from mortalis_service.method import Method

METHODS: list[Method] = []
