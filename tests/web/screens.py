"""The page in a browser, with the methods of a `Visit`, for the random walk."""

READ = """() => [...document.querySelectorAll("#form .field")].map((field) => {
  const inputs = [...field.querySelectorAll("select, input[type=text], input[type=checkbox]")];
  const cell = (input) => ({
    key: input.name,
    text: input.type === "checkbox" ? (input.checked ? "true" : "") : input.value,
    origin: input.className,
    choices: input.options ? [...input.options].map(({ value, text }) => [value, text]) : null,
  });
  const [control, name] = [field.classList[1].slice(3), field.dataset.name];
  const radios = [...field.querySelectorAll("[type=radio]")];
  const cells = inputs.map(cell);
  const text = (selector) => field.querySelector(selector)?.textContent ?? "";
  const choices = radios.map((one) => [one.value, ""]);
  if (radios.length) cells.push({ key: name, text: radios.find((one) => one.checked).value, choices, origin: "" });
  if (control === "file") cells.push({ key: name, text: text(".source strong"), origin: text(".tag"), choices: null });
  const rows = [...field.querySelectorAll(".grid tbody tr")];
  const columns = [...field.querySelectorAll(".grid thead th, .line span")];
  const layout = columns.length ? { rows: rows.length ? rows.map(String) : [""], columns: columns.map(String) } : null;
  return { name, control, cells, layout, label: text(".label"), isStep: Boolean(radios.length || inputs[0]?.isStep) };
})"""


class InBrowser:
    """The page as the walk wants it: read from the elements on the screen, and changed through them."""

    def __init__(self, page):
        self.page = page
        self.read()

    def read(self):
        tab = self.page.wait().tab
        self.fields = {field["name"]: field for field in tab.evaluate(READ)}
        self.texts = {cell["key"]: cell["text"] for field in self.fields.values() for cell in field["cells"]}
        self.told, self.problems, self.answer = tab.evaluate("""() => [
          [...document.querySelectorAll(".told")].map((one) => one.textContent).join(" ").trim(),
          lines.textContent,
          study.dataset.state === "answered",
        ]""")

    def words(self):
        return self.page.words()

    def _element(self, key):
        element = self.page.tab.locator(f'#form [name="{key}"]')
        element.first.evaluate("one => one.closest('details')?.setAttribute('open', '')")
        return element

    def type(self, key, text):
        element = self._element(key)
        match element.first.evaluate("one => one.type"):
            case "radio":
                element.and_(self.page.tab.locator(f'[value="{text}"]')).check()
            case "checkbox":
                element.set_checked(bool(text))
            case "text":
                element.fill(text or " ")  # even if it was empty, so that there is an edit
                if not text:
                    element.fill("")
            case _:
                element.select_option(value=text)
        self.read()

    def paste(self, key, text):
        self.page.paste(self._element(key), text)
        self.read()

    def upload(self, name, content):
        self.page.upload(name, content)
        self.read()

    def back(self):
        self.page.back()
        self.read()

    def reload(self):
        self.page.reload()
        self.read()
