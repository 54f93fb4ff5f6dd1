"""A stream over bytes that can only be made from their start, as a decompressor's are."""

import io
import sys
from collections.abc import Callable, Generator

CHUNK_BYTES = 1 << 16


class Rereadable(io.BufferedIOBase):
    """It seeks backwards by asking for the chunks again, unless the place is in the current one."""

    def __init__(self, chunks: Callable[[], Generator[bytes]]) -> None:
        self._make_chunks = chunks
        self._chunks = chunks()
        self._chunk = b""
        self._chunk_start = self._offset = 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def tell(self) -> int:
        return self._chunk_start + self._offset

    def peek(self, size: int = 1) -> bytes:
        while len(self._chunk) - self._offset < size and (more := next(self._chunks, b"")):
            self._chunk, self._chunk_start = self._chunk[self._offset :] + more, self.tell()
            self._offset = 0
        return self._chunk[self._offset : self._offset + size]

    def read1(self, size: int = -1) -> bytes:
        self.peek(1)
        content = self._chunk[self._offset : None if size < 0 else self._offset + size]
        self._offset += len(content)
        return content

    def read(self, size: int | None = -1) -> bytes:
        left, parts = sys.maxsize if size is None or size < 0 else size, []
        while left and (part := self.read1(min(left, CHUNK_BYTES))):
            parts.append(part)
            left -= len(part)
        return b"".join(parts)

    def readline(self, size: int | None = -1) -> bytes:  # type: ignore[override]
        left, line = sys.maxsize if size is None or size < 0 else size, bytearray()
        while len(line) < left and not line.endswith(b"\n") and self.peek(1):
            end = self._chunk.find(b"\n", self._offset) + 1 or len(self._chunk)
            line += self.read1(min(left - len(line), end - self._offset))
        return bytes(line)

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        if whence == io.SEEK_END:
            self.seek(sys.maxsize)
        place = max(0, offset if whence == io.SEEK_SET else self.tell() + offset)
        if place < self._chunk_start:
            self._chunks.close()
            self._chunks, self._chunk, self._chunk_start = self._make_chunks(), b"", 0
        while True:
            self._offset = min(place - self._chunk_start, len(self._chunk))
            if self.tell() == place or not self.peek(1):
                return self.tell()

    def close(self) -> None:
        self._chunks.close()
        super().close()
