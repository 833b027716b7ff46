"""Scans and photographs. The libraries that read them come with the `ocr` extra, and load only here."""

import io
import logging
import warnings
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

from shedcheck.model.assessment import File
from shedcheck.model.errors import MissingExtra, Problem, refusal
from shedcheck.model.messages import _
from shedcheck.reading import limits
from shedcheck.reading.formats.documents.document import paper_of
from shedcheck.reading.formats.documents.pages import document_rows
from shedcheck.reading.formats.documents.pieces import Page
from shedcheck.reading.formats.workbook import Paper

if TYPE_CHECKING:
    from PIL.Image import Image

_LONGEST_SIDE = 2400
_progress = logging.getLogger("shedcheck.progress")


def has_ocr() -> bool:
    return all(map(find_spec, ("rapidocr", "onnxruntime")))


def recognised_pages(name: str, pictures: Iterable[tuple[int, Any, float]], count: int) -> Iterator[Page]:
    """Each picture comes with its page's number, and its pixels to one unit of a place."""
    if not has_ocr():
        text = _("This is a scan or a photograph. To read it, install the “ocr” extra: pip install 'shedcheck[ocr]'.")
        raise MissingExtra([Problem(name, "", text)])
    from shedcheck.reading.formats.documents.recognition import recognise

    for done, (number, picture, scale) in enumerate(pictures, 1):
        _progress.info(_("{name}: recognising page {number} of {count}", name=name, number=done, count=count))
        yield recognise(picture, number, scale)


def _in_plain_colours(image: "Image") -> "Image":
    if image.mode.startswith("I;16"):
        return image.point(lambda level: level / 256).convert("L")
    return image.convert({"1": "L", "P": "RGBA"}[image.mode]) if image.mode in ("1", "P") else image


def _page_of(image: "Image") -> "Image":
    """Upright, on white, and of the size that recognition works best at."""
    from PIL import ImageOps
    from PIL.Image import Resampling, alpha_composite, new

    if max(image.size) > 4 * _LONGEST_SIDE:
        image.draft("RGB", (_LONGEST_SIDE // 2, _LONGEST_SIDE // 2))
    page = _in_plain_colours(image)
    # A fax's dots are twice as tall as they are wide.
    across, down = (float(each) or 1 for each in image.info.get("dpi", (1, 1)))
    width, height = page.width, page.height * (across / down if 0.4 < across / down < 2.5 else 1)
    shrink = _LONGEST_SIDE / max(width, height)
    size = max(1, round(width * shrink)), max(1, round(height * shrink))
    page = ImageOps.exif_transpose(page.resize(size, Resampling.LANCZOS, reducing_gap=3))
    if "A" in page.mode:
        page = alpha_composite(new("RGBA", page.size, "white"), page.convert("RGBA"))
    return page.convert("RGB")


def upright_page(image: "Image") -> tuple["Image", float]:
    """The page, and its pixels to one of the picture's."""
    scale = _LONGEST_SIDE / max(image.size)
    return _page_of(image), scale


def read_picture(file: File) -> Paper:
    from PIL import Image

    def pictures(image: Image.Image, count: int) -> Iterator[tuple[int, Any, float]]:
        for index in range(count):
            image.seek(index)
            limits.check(file.name, "pixels", image.width * image.height)
            yield index + 1, *upright_page(image)

    try:
        with (
            warnings.catch_warnings(action="ignore"),
            Image.open(io.BytesIO(file.data), formats=("PNG", "JPEG", "TIFF")) as image,
        ):
            count = getattr(image, "n_frames", 1) if image.format == "TIFF" else 1
            limits.check(file.name, "scans", count)
            limits.check(file.name, "pixels", image.width * image.height)
            pages = list(recognised_pages(file.name, pictures(image, count), count))
    except Image.DecompressionBombError:
        raise refusal(file.name, limits.too_large("pixels")) from None
    return paper_of(file.name, file.sha256, document_rows(pages))
