"""A spot of skin in words that a nurse can follow with a tape measure."""

import math

import numpy as np

from band.body.anatomy import Body, Spot

# What a segment is called, and the landmarks at its upper and its lower end.
_LANDMARKS = {
    "head": ("head", "the hairline", "the jaw"),
    "neck": ("neck", "the jaw", "the base of the neck"),
    "chest": ("chest", "the collarbones", "the lowest ribs"),
    "abdomen": ("abdomen", "the lowest ribs", "the hip joints"),
    "upper arm": ("upper arm", "the shoulder", "the elbow"),
    "forearm": ("forearm", "the elbow", "the wrist"),
    "hand": ("hand", "the wrist", "the fingertips"),
    "thigh": ("thigh", "the hip joint", "the knee"),
    "shin": ("lower leg", "the knee", "the ankle"),
    "foot": ("foot", "the ankle", "the toes"),
}
# Round a limb in eighths, from the front by way of the outer side.
_ROUND_A_LIMB = (
    *("front", "between front and outer side", "outer side", "between back and outer side"),
    *("back", "between back and inner side", "inner side", "between front and inner side"),
)
_TRUNK = {
    "chest": ("upper back", "the breastbone"),
    "abdomen": ("lower back", "the midline"),
}


def in_words(body: Body, spot: Spot) -> str:
    """Describe a spot on a wearer who stands with hanging arms. Left is the wearer's left."""
    side, _, part = spot.segment.partition(" ") if " " in spot.segment else ("", "", spot.segment)
    name, top, bottom = _LANDMARKS[part]
    length = body.segments[spot.segment].length
    down, up = ("from", "from") if part == "foot" else ("below", "above")
    if spot.along <= 0.5:
        level = _from(spot.along * length, down, top)
    else:
        level = _from((1 - spot.along) * length, up, bottom)
    if part in _TRUNK:
        return f"{_on_the_trunk(body, spot)}, {level}"
    outward = -spot.angle if side == "left" else spot.angle
    face = _ROUND_A_LIMB[round(outward / 45) % 8]
    if part == "foot":
        face = face.replace("front", "top").replace("back", "sole")
    elif not side:
        face = face.replace("outer", "right").replace("inner", "left")
    return f"{side} {name}, {face}, {level}".strip()


def _from(metres: float, direction: str, landmark: str) -> str:
    centimetres = round(100 * metres)
    return f"{centimetres} cm {direction} {landmark}" if centimetres else f"level with {landmark}"


def _on_the_trunk(body: Body, spot: Spot) -> str:
    """Measure along the skin, from the nearer of the front's midline and the spine."""
    back, midline = _TRUNK[spot.segment]
    angle = math.remainder(spot.angle, 360)
    is_front = abs(angle) <= 90
    name, start = (spot.segment, midline) if is_front else (back, "the spine")
    turns = np.linspace(0 if is_front else math.copysign(180, angle), angle, 30)
    skin = body.locate([spot._replace(angle=turn) for turn in turns])
    centimetres = round(100 * np.linalg.norm(np.diff(skin, axis=0), axis=1).sum())
    if not centimetres:
        return f"{name}, on {start}"
    return f"{name}, {centimetres} cm {'right' if angle > 0 else 'left'} of {start}"
