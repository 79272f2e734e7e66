"""Works a classroom's page in Chromium, by the names that a screen reader would give its parts."""
import os

from selenium import webdriver
from selenium.common.exceptions import StaleElementReferenceException
from selenium.webdriver.chrome.service import Service
from selenium.webdriver.common.action_chains import ActionChains
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

LAPTOP, TABLET = (1366, 768), (768, 1024)
MOST_TAB_STOPS = 60


def start_chromium():
    options = webdriver.ChromeOptions()
    for argument in "--headless=new", "--no-sandbox", "--disable-dev-shm-usage", "--disable-gpu":
        options.add_argument(argument)
    return webdriver.Chrome(service=Service("/usr/bin/chromedriver"), options=options)


class Page:
    """One window. Each method brings it to the front first."""

    def __init__(self, browser, link):
        self.browser = browser
        browser.switch_to.new_window("window")
        self.window = browser.current_window_handle
        self.resize(*LAPTOP)
        browser.get(link)

    def front(self):
        self.browser.switch_to.window(self.window)
        return self.browser

    def run(self, script, *arguments):
        return self.front().execute_script(script, *arguments)

    def devtools(self, command, **parameters):
        self.front().execute_cdp_cmd(command, parameters)

    def resize(self, width, height):
        self.devtools("Emulation.setDeviceMetricsOverride", width=width, height=height,
                      deviceScaleFactor=1, mobile=False)

    def until(self, condition):
        wait = WebDriverWait(self.front(), 40, 0.05, [StaleElementReferenceException])
        return wait.until(lambda _: condition())

    def named(self, name):
        text = f"normalize-space()='{name}'"
        path = (f"//*[@aria-label='{name}' or @alt='{name}'] | //button[{text}] | //summary[{text}]"
                f" | //*[@id=//label[{text}]/@for] | //label[{text}]/input"
                f" | //table[caption[{text}]]")
        return self.until(lambda: next(
            (each for each in self.browser.find_elements(By.XPATH, path)
             if each.is_displayed() and each.accessible_name == name), None))

    def press(self, name):
        self.named(name).send_keys(Keys.ENTER)

    def type(self, *lines):
        self.named("Command").send_keys(*(line + Keys.ENTER for line in lines))

    def strike(self, *keys):
        """Sends keys to whatever has the focus."""
        ActionChains(self.front()).send_keys(*keys).perform()

    def focused(self):
        return self.front().switch_to.active_element.accessible_name

    def tab_to(self, name):
        target = self.named(name)
        for _ in range(MOST_TAB_STOPS):
            if self.browser.switch_to.active_element == target:
                return
            self.strike(Keys.TAB)
        raise AssertionError(f"Tab does not reach {name}")

    def text(self, name=None):
        """What the page or that part of it shows, with one space between words."""
        shown = self.run("return (arguments[0] || document.body).innerText",
                         name and self.named(name))
        return " ".join(shown.split())

    def shows(self, text, name=None):
        self.until(lambda: text in self.text(name))

    def check_layout(self, name):
        """Nothing may stick out at either size. $SCREENSHOTS names a folder for pictures."""
        folder = os.environ.get("SCREENSHOTS")
        for device, (width, height) in ("tablet", TABLET), ("laptop", LAPTOP):
            self.resize(width, height)
            overflow = self.run("return document.documentElement.scrollWidth - innerWidth")
            assert overflow <= 0, f"{name} is {overflow} pixels too wide for a {device}"
            if folder:
                self.resize(width, self.run("return document.documentElement.scrollHeight"))
                self.browser.save_screenshot(f"{folder}/{name}-{device}.png")
                self.resize(width, height)
