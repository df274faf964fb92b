"""Reading the number in a typed reply, in the ways that people write numbers."""

import math
import re
import unicodedata

LONGEST_REPLY = 200

_SIGNS = str.maketrans("−–—≈≃≅⁄÷×·⋅’`٫", "---===//***''.")
_SUPERSCRIPTS = re.compile("[⁺⁻⁰¹²³⁴-⁹]+")
_VULGAR_FRACTION = re.compile("[¼-¾⅐-⅞]")

_DIGITS = r"(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|[.,]?\d[\d.,]*)"
_POWER = r"10 ?(?:\^|\*\*) ?[({]? ?[+-]? ?\d+ ?[)}]?"
_NUMBER = rf"[+-]? ?(?:{_POWER}|{_DIGITS}(?:e[+-]?\d+| ?[*x] ?{_POWER})?)"
_REPLY = re.compile(
    rf"(?:(?:about|approx\.?|approximately|around|roughly|ca\.?|~) ?)?(?P<above>{_NUMBER})"
    rf"(?: ?/ ?(?P<below>{_NUMBER})| ?(?P<percent>%|per ?cent))?"
    r"(?: ?[x×*]|(?P<unit>(?: [^\W\d_]+){1,4}))?"
)
# After a number, any other words are taken for its unit, as in "276 patterns".
_CHANGES_THE_NUMBER = re.compile(
    r"\b[^\W\d_]\b|\b(?:pi|bn|dozen|hundred|thousand|[mb]illion|half|halves|third|quarter|\w+th(?<!width)"
    r"|squared|cubed|point|plus|minus|or|not|to|over|per ?mille|cent|negative)s?\b"
)
_SECOND_STATEMENT = re.compile(r"\d ?(?:[;,]|and|or) ?[^\W\d]\w* ?=")


def readings(reply: str, *, in_percent: bool = False) -> list[float]:
    """Return every finite number that a reply can mean, the likeliest first.

    "1,000" has the readings 1000 and 1, and a reply that is no number has none. Of a chain such as
    "m = 768/1024 = 0.75", the last number counts. If the question asks for a percentage (``in_percent``),
    "75%" can mean 75 too.
    """
    text = _in_plain_signs(reply) if len(reply) <= LONGEST_REPLY else ""
    if _SECOND_STATEMENT.search(text) or re.search("[<>!]=", text):
        return []
    parts = [part.strip() for part in text.split("=") if re.search(r"\d", part)]
    found = _REPLY.fullmatch(parts[-1]) if parts else None
    if not found or _CHANGES_THE_NUMBER.search(found["unit"] or ""):
        return []
    divisors = _values(found["below"] or "1")
    if found["percent"]:
        divisors = [1, 100] if in_percent else [100]
    values = [value / divisor for value in _values(found["above"]) for divisor in divisors if divisor]
    return list(dict.fromkeys(filter(math.isfinite, values)))


def _in_plain_signs(reply: str) -> str:
    # Normalising alone would turn 10² into 102, and 1½ into 11/2.
    text = _VULGAR_FRACTION.sub(r" \g<0>", _SUPERSCRIPTS.sub(r"^\g<0>", reply))
    text = unicodedata.normalize("NFKC", text).translate(_SIGNS)
    return " ".join(text.lower().split()).rstrip(".! ").strip("$ ")


def _values(number: str) -> list[float]:
    """The readings of one number with its sign and its power of ten."""
    sign = "-" if number.startswith("-") else ""
    digits, *power = re.split(rf" ?[*x]? ?({_POWER}|e.+)", number.lstrip("+- "))
    exponent = re.sub(r"^10|[^\d+-]", "", power[0]) if power else "0"
    return [float(f"{sign}{decimal}e{exponent}") for decimal in _decimals(digits or "1")]


def _decimals(digits: str) -> list[str]:
    """The digits as Python writes them, with a point and then with a comma as the decimal sign."""
    digits = re.sub("[ ']", "", digits)
    found = []
    for thousands, point in ((",", "."), (".", ",")):
        whole = rf"[1-9]\d{{0,2}}(?:\{thousands}\d{{3}})+|\d*"
        if re.fullmatch(rf"(?:{whole})(?:\{point}\d*)?", digits):
            found.append(digits.replace(thousands, "").replace(point, "."))
    return found
