"""The state of the network editor, and the one way in which it changes the document."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QObject, Signal

from taxigui.errors import InputError
from taxigui.gui.editing.picking import Part, Picker
from taxigui.gui.editing.runways import delete_runway
from taxigui.gui.editing.taxiways import delete_links, delete_node
from taxigui.gui.state.workspace import Workspace
from taxigui.messages import counted
from taxigui.model import Network


class Editor(QObject):
    changed = Signal()  # the selection or the network
    refused = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._workspace, self._document = workspace, workspace.document
        self.theme = workspace.theme
        self.selected: Part | None = None
        self._picker: Picker | None = None
        self.theme.changed.connect(self.changed)
        self._document.opened.connect(lambda: self.select(None))
        self._document.inputs_changed.connect(lambda: self.select(self.selected))

    @property
    def network(self) -> Network:
        return self._document.inputs.network or _NOTHING

    @property
    def picker(self) -> Picker:
        if self._picker is None or self._picker.network is not self.network:
            self._picker = Picker(self.network)
        return self._picker

    def select(self, part: Part | None) -> None:
        self.selected = part if part and part.is_in(self.network) else None
        self.changed.emit()

    def apply(
        self, description: str, change: Callable[[Network], Network], renamed: Mapping[str, str] | None = None
    ) -> bool:
        """Make a change to the network, and return whether it was taken.

        `renamed` maps the old ids of stands or runway ends to their new ones.
        """
        inputs = self._document.inputs
        try:
            changed = inputs.with_network(change(self.network), renamed or {})
        except InputError as error:
            self.changed.emit()
            self.refused.emit(f"The airport was not changed: {error}")
            return False
        self._document.edit(description, changed)
        pairs = zip(inputs.flights, changed.flights, strict=True)
        if lost := sum(bool((a.stand and not b.stand) or (a.runway and not b.runway)) for a, b in pairs):
            self._workspace.announced.emit(f"{counted(lost, 'flight')} will get another stand or runway.")
        return True

    def delete(self) -> None:
        if (part := self.selected) is None:
            return
        if part.node:
            self.apply(f"Delete {part.node}", lambda network: delete_node(network, part.node))
        elif part.runway:
            self.apply(f"Delete runway {part.runway}", lambda network: delete_runway(network, part.runway))
        else:
            self.apply("Delete a taxiway", lambda network: delete_links(network, part.links))


_NOTHING = Network((), (), ())
