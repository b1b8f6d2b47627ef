"""The manual, read from the pages that are installed with the package."""

import re
from pathlib import Path

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextTable,
)
from PySide6.QtWidgets import QDialog, QHBoxLayout, QListWidget, QTextBrowser, QWidget

from taxigui.files import bundled

_PICTURE_PX = 760
_SMOOTH = Qt.TransformationMode.SmoothTransformation


def pages() -> dict[str, Path]:
    """Return the manual's pages by title, in the order in which the README lists them."""
    readme = bundled("README.md")
    listed = re.findall(r"\(docs/([\w-]+\.md)\)", readme.read_text("utf-8").rpartition("## Manual")[2])
    paths = [*(bundled("docs") / name for name in listed), *sorted(bundled("docs").glob("*.md")), readme]
    return {path.read_text("utf-8").partition("\n")[0].lstrip("# "): path for path in paths if path.is_file()}


class Manual(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("taxigui manual")
        self._pages = pages()
        self.contents, self.page = QListWidget(), QTextBrowser(openLinks=False)
        self.contents.addItems(list(self._pages))
        self.contents.setFixedWidth(210)
        self.contents.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.page.document().setDocumentMargin(16)
        row = QHBoxLayout(self)
        row.addWidget(self.contents)
        row.addWidget(self.page)
        self.resize(_PICTURE_PX + 310, 680)
        self.contents.currentTextChanged.connect(lambda title: self._show(self._pages[title]))
        self.page.anchorClicked.connect(self.follow)
        self.contents.setCurrentRow(0)

    def follow(self, url: QUrl) -> None:
        if url.scheme() in ("http", "https"):
            QDesktopServices.openUrl(url)
            return
        paths = [path.resolve() for path in self._pages.values()]
        if url.path() and (path := (self._path.parent / url.path()).resolve()) != self._path:
            if path in paths:
                self.contents.setCurrentRow(paths.index(path))
            elif path.suffix == ".md" and path.is_file():
                self._show(path)
        for block in self._blocks():
            anchor = re.sub(r"[^\w -]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and anchor == url.fragment():
                top = self.page.document().documentLayout().blockBoundingRect(block).top()
                self.page.verticalScrollBar().setValue(round(top))
                break

    def _show(self, path: Path) -> None:
        self._path = path.resolve()
        self.page.setSearchPaths([str(path.parent)])
        text = path.read_text("utf-8")
        self.page.setMarkdown(re.sub(r'<img src="(.+?)" width="(\d+)" alt="(.*?)">', r'![\3](\1 "\2")', text))
        for block in self._blocks():
            self._lay_out(block)

    def _blocks(self) -> list[QTextBlock]:
        document = self.page.document()
        return [document.findBlockByNumber(number) for number in range(document.blockCount())]

    def _lay_out(self, block: QTextBlock) -> None:
        """Adjust the spacing and pictures of a block of text.

        Qt's Markdown has no room above a heading or in a cell, and shows a picture at its full size.
        """
        cursor, shape = QTextCursor(block), block.blockFormat()
        if shape.headingLevel():
            shape.setTopMargin(18)
            shape.setBottomMargin(6)
            cursor.setBlockFormat(shape)
        table: QTextTable | None = cursor.currentTable()
        if table and (grid := table.format()).cellPadding() < 4:
            grid.setCellPadding(4)
            table.setFormat(grid)
        if block.text().startswith("\N{OBJECT REPLACEMENT CHARACTER}"):
            cursor.movePosition(QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor)
            image = cursor.charFormat().toImageFormat()
            width = image.stringProperty(QTextFormat.Property.ImageTitle)
            image.setWidth(int(width) if width.isdigit() else _PICTURE_PX)
            pixels = round(image.width() * self.devicePixelRatioF())
            smooth = QImage(str(self._path.parent / image.name())).scaledToWidth(pixels, _SMOOTH)
            self.page.document().addResource(QTextDocument.ResourceType.ImageResource, image.name(), smooth)
            cursor.setCharFormat(image)
