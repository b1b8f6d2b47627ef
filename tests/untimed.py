"""Work limits in place of time limits, so that no result depends on how fast the machine is."""

from taxigui.gui.state.inputs import Settings

USUAL_WORK = 20
ENDLESS_S = 86_400  # for a solve that the test itself ends
PATIENCE_S = 600  # only a test that is about to fail waits this long


class UntimedSettings(Settings):
    """The window's settings, with two rounds of work for each second after the first."""

    def solve_options(self):
        if self.time_limit_s == ENDLESS_S:
            return super().solve_options()
        work = max(0, round(2 * self.time_limit_s) - 2)
        return super().solve_options() | {"time_limit": None, "work_limit": work}
