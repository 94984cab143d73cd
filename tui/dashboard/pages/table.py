"""Every page. Its place here is its key, whichever pages a vessel does without."""

from tui.dashboard.page import Page
from tui.dashboard.pages.alerts import AlertsPage
from tui.dashboard.pages.motion import MotionPage
from tui.dashboard.pages.overview import OverviewPage
from tui.dashboard.pages.sensors import SensorsPage
from tui.dashboard.pages.stability import StabilityPage
from tui.dashboard.pages.tanks import TanksPage
from tui.dashboard.pages.trends import TrendsPage
from tui.dashboard.plan.page import PlanPage

PAGES: tuple[type[Page], ...] = (
    OverviewPage,
    StabilityPage,
    TanksPage,
    MotionPage,
    TrendsPage,
    AlertsPage,
    SensorsPage,
    PlanPage,
)
