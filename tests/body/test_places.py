import pytest

import band
from band.body.anatomy import Body, Spot
from band.body.places import in_words
from band.problem.instance_file import instance_document
from tests.support import fork_document


@pytest.mark.parametrize(
    ("spot", "words"),
    [
        (Spot("left forearm", 8 / 26, -90), "left forearm, outer side, 8 cm below the elbow"),
        (Spot("right forearm", 8 / 26, -90), "right forearm, inner side, 8 cm below the elbow"),
        (Spot("right shin", 0.9, 180), "right lower leg, back, 4 cm above the ankle"),
        (Spot("chest", 0.5, 360), "chest, on the breastbone, 13 cm below the collarbones"),
        # A quarter of an ellipse with half axes of 15.5 and 10.5 cm is 20.6 cm long.
        (Spot("abdomen", 0, 90), "abdomen, 21 cm right of the midline, level with the lowest ribs"),
        (
            Spot("abdomen", 0.8, 200),
            "lower back, 5 cm left of the spine, 5 cm above the hip joints",
        ),
        (Spot("left foot", 0.3, 0), "left foot, top, 5 cm from the ankle"),
        (Spot("head", 0.75, -90), "head, left side, 3 cm above the jaw"),
    ],
)
def test_a_spot_is_put_into_words(spot, words):
    assert in_words(Body(), spot) == words


def test_distances_grow_with_the_wearer():
    assert "16 cm below" in in_words(Body(3.5), Spot("left forearm", 8 / 26, 0))


def test_the_words_agree_with_the_positions():
    instance = band.parse_instance(instance_document(band.generate(3, sites=300)))
    assert set(instance.places) == set(instance.ids)
    for name, (x, y, _) in zip(instance.ids, instance.positions, strict=True):
        place = instance.places[name]
        assert x < 0 or "left" not in place
        assert x > 0 or "right" not in place
        assert y < 0 or "spine" not in place


def test_a_place_is_imported(tmp_path):
    (tmp_path / "n.csv").write_text("id,kind,x,y,place\na,sensor,0,0,left wrist\nb,sink,0,.1,\n")
    (tmp_path / "r.csv").write_text("sensor,rate\na,5\n")
    instance = band.import_tables(tmp_path / "n.csv", tmp_path / "r.csv", max_relays=0)
    assert instance.places == {"a": "left wrist"}


def test_another_programs_place_is_no_error():
    document = fork_document()
    document["relays"][0]["place"] = {"ward": 3}
    assert band.parse_instance(document).places == {}
