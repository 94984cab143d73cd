"""`keelwatch dashboard --web` in headless Chromium, which can resolve no name."""

import http.client
import re
import shutil
import subprocess
from contextlib import closing, contextmanager
from urllib.parse import urlsplit

import psutil
import pytest
from selenium import webdriver
from selenium.webdriver.support.wait import WebDriverWait

from daemon.messages.commands import Acknowledge
from tests.benchmarks.live_ship import connected_client
from tests.daemon.monitor.rig import Rig
from tests.mosquitto import Mosquitto
from tests.tui.dashboard.bridge import payloads
from tui.cli.application import own_command


@contextmanager
def serving(broker, *options):
    command = own_command("dashboard", "--web", "--port", "0", "--broker", broker.url, *options)
    with psutil.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server, re.search(r"http://\S+/", server.stdout.readline())[0]
        finally:
            if server.poll() is None:
                for process in (*server.children(recursive=True), server):
                    process.kill()


@pytest.fixture(scope="module")
def broker(tmp_path_factory):
    with Mosquitto(tmp_path_factory.mktemp("broker")) as broker:
        yield broker


@pytest.fixture(scope="module")
def browser():
    binary, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not (binary and driver):
        pytest.skip("chromium and chromedriver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = binary
    for flag in ("headless=new", "no-sandbox", "disable-gpu", "disable-dev-shm-usage", "window-size=1000,700"):
        options.add_argument(f"--{flag}")
    options.add_argument("--disable-3d-apis")  # The terminal then draws with text, which can be read.
    options.add_argument("--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as browser:
        yield browser


@pytest.fixture
def watch_until(browser, broker):
    """Keeps a tender ship's monitor on the broker until the browser shows the text. Returns all that it shows."""
    rig, commands = Rig(0.2), []
    client = connected_client(broker.port, ["keelwatch/barge/command/acknowledge"], commands.append)

    def screen():
        while commands:
            rig.monitor.apply(rig.now, Acknowledge.model_validate_json(commands.pop().payload))
        rig.run(0.5)
        for topic, payload in payloads(rig.monitor).items():
            client.publish(f"keelwatch/barge/{topic}", payload)
        return browser.execute_script("return document.getElementById('terminal').innerText").replace("\xa0", " ")

    yield lambda text: WebDriverWait(browser, 60).until(lambda _: text in (shown := screen()) and shown, text)
    client.disconnect()
    client.loop_stop()


def press(browser, keys):
    browser.find_element("css selector", ".xterm-helper-textarea").send_keys(keys)


def test_a_browser_watches_read_only_and_says_when_it_has_lost_the_display(browser, broker, watch_until):
    with serving(broker) as (server, url):
        browser.get(url)
        watch_until("GM 0.20 m UNSAFE")
        assert "read-only" in watch_until("LOW GM")
        press(browser, "a3")
        assert not re.search("Sounding|[Aa]cknowledge", watch_until("starboard tank"))
        fetched = browser.execute_script("return performance.getEntriesByType('resource').map(entry => entry.name)")
        assert fetched
        assert all(address.startswith(url) for address in fetched)
        assert {each.laddr.ip for each in server.net_connections() if each.status == "LISTEN"} == {"127.0.0.1"}
        for headers in ({"Origin": "http://another.invalid"}, {"Host": "another.invalid"}):
            with closing(http.client.HTTPConnection(urlsplit(url).netloc)) as connection:
                connection.request("GET", "/ws", headers=headers)
                assert connection.getresponse().status == 403
        displays = server.children(recursive=True)
        server.terminate()
        assert server.wait(30) == 0
        WebDriverWait(browser, 30).until(lambda _: browser.find_element("id", "lost").is_displayed())
        assert not psutil.wait_procs(displays, 30)[1]


def test_a_browser_acknowledges_when_allowed(browser, broker, watch_until):
    with serving(broker, "--allow-commands") as (_, url):
        browser.get(url)
        watch_until("a Acknowledge")
        press(browser, "a")
        assert "LOW GM (acknowledged)" in watch_until("acknowledged")
        browser.get("about:blank")
