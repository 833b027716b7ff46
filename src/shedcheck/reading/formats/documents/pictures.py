"""A document's pages for a person to look at. Their sizes are in the units of their places."""

import io
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from shedcheck.model.assessment import File
from shedcheck.model.errors import DAMAGED, InputError, refusal
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.formats.documents.kinds import is_pdf, is_picture
from shedcheck.reading.formats.documents.scans import upright_page

_LONGEST_SIDE = 1700


@contextmanager
def _frames(file: File) -> Iterator[tuple[Any, int]]:
    from PIL import Image

    with (
        warnings.catch_warnings(action="ignore"),
        Image.open(io.BytesIO(file.data), formats=("PNG", "JPEG", "TIFF")) as image,
    ):
        count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
        limits.check(file.name, "scans", count)
        yield image, count


def _frame(file: File, image: Any, index: int) -> tuple[Any, float]:
    image.seek(index)
    limits.check(file.name, "pixels", image.width * image.height)
    return upright_page(image)


def page_sizes(file: File) -> list[tuple[float, float]]:
    if is_pdf(file):
        from shedcheck.reading.formats.documents.pdf_file import sizes_of_pages

        return sizes_of_pages(file)
    if not is_picture(file):
        return []
    with _frames(file) as (image, count):
        pages = (_frame(file, image, index) for index in range(count))
        return [(page.width / scale, page.height / scale) for page, scale in pages]


def _drawn(file: File, index: int) -> Any:
    if is_pdf(file):
        from shedcheck.reading.formats.documents.pdf_checks import check_size
        from shedcheck.reading.formats.documents.pdf_file import picture_of_page, sizes_of_pages

        check_size(file)
        return picture_of_page(file, index, _LONGEST_SIDE)[0] if 0 <= index < len(sizes_of_pages(file)) else None
    if not is_picture(file):
        return None
    with _frames(file) as (image, count):
        return _frame(file, image, index)[0] if 0 <= index < count else None


def page_picture(file: File, number: int) -> bytes:
    try:
        picture = _drawn(file, number - 1)
    except (InputError, MemoryError):
        raise
    except Exception:  # PDFium and Pillow fail on damaged files in ways of their own
        raise refusal(file.name, DAMAGED) from None
    if picture is None:
        raise refusal(file.name, _("It has no page {number}. Only a PDF or a picture has pages.", number=number))
    picture.thumbnail((_LONGEST_SIDE, _LONGEST_SIDE))
    picture.save(buffer := io.BytesIO(), "JPEG", quality=88)
    return buffer.getvalue()
