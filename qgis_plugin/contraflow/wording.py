"""Words the program's messages for someone at the dialog, who has labels and layers, not flags and copies."""
import re
from typing import Any, Dict, List, NamedTuple, Optional, Union

from .layers import COPY_TABLE
from .options import Option

# A part is text, or the mention of an option, such as {"option": "clear", "value": "90"}.
Part = Union[str, Dict[str, str]]
Message = List[Part]

FLAG = re.compile(r"(?<!\S)--([a-z][a-z-]*)(?: (\S*[A-Z\d=]\w*))?")
PLACEHOLDER = re.compile(r"[A-Z_=,.…]*")
SENTENCE_END = re.compile(r"(?<=\. )|(?=\n)")


class Answer(NamedTuple):
    text: str
    notes: List[str]
    warnings: List[str]
    summary: Dict[str, Any]


def message_in(text: str) -> Message:
    """For text with flags in it: the program's errors of usage."""
    first, *others = FLAG.split(text)
    message: Message = [first]
    for option, value, after in zip(others[::3], others[1::3], others[2::3]):
        message += [{"option": option, "value": value or ""}, after]
    return message


def _sentences(message: Message) -> List[Message]:
    sentences: List[Message] = [[]]
    for part in message:
        if isinstance(part, str):
            first, *others = SENTENCE_END.split(part)
            sentences[-1].append(first)
            sentences.extend([other] for other in others)
        else:
            sentences[-1].append(part)
    return sentences


def _label(option: Option) -> str:
    return "“" + re.sub(r"^Or | \(usually .*\)$", "", option.label) + "”"


class Wording:
    def __init__(self, options: List[Option], layer_names: Dict[str, str]) -> None:
        self.options = options
        self.layer_names = layer_names

    def answer(self, summary: Dict[str, Any], own_warnings: List[str]) -> Answer:
        def remarks(level: str) -> List[str]:
            return [self.of(each["parts"]) for each in summary["remarks"] if each["level"] == level]

        text = self.of(summary["text_parts"])
        return Answer(text, remarks("note"), own_warnings + remarks("warning"), summary)

    def of(self, message: Message) -> str:
        """Advice that this dialog gives no way to follow is left out. The first sentence never is."""
        text = ""
        for number, sentence in enumerate(_sentences(message)):
            mentions = [part for part in sentence if not isinstance(part, str)]
            if number == 0 or not mentions or any(map(self._control, mentions)):
                text += "".join(map(self._worded, sentence))
        for path, name in self.layer_names.items():
            text = text.replace(f"{path}, {COPY_TABLE} feature", f"{name}, feature").replace(path, name)
        return text.strip()

    def _worded(self, part: Part) -> str:
        if isinstance(part, str):
            return part
        return self._control(part) or f"the program's setting “{part['option'].replace('-', ' ')}”"

    def _control(self, mention: Dict[str, str]) -> Optional[str]:
        """The control, with the value to give it. None if this dialog has no such control."""
        flag, value = mention["option"], mention.get("value", "")
        role, _, field = value.partition("=")
        for option in self.options:
            if option.flag == f"{flag}={role}":
                return _label(option) if field in ("", "COLUMN") else f"{field} under {_label(option)}"
        options = [option for option in self.options if option.flag == flag]
        if not options:
            return None
        if options[0].kind == "pairs" and PLACEHOLDER.fullmatch(value):
            return "a “Road field” control"
        if not value:
            return _label(options[0])
        for option in options:
            # The first choice passes nothing, and is what the program calls auto.
            if chosen := dict(option.choices).get("" if value == "auto" else value):
                return f"“{chosen}” under {_label(option)}"
        option = next((each for each in options if not each.choices), options[0])
        return _label(option) if PLACEHOLDER.fullmatch(value) else f"{value} under {_label(option)}"
