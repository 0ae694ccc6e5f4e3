"""A link that cannot be read refuses the network only if it is near the zone."""

import pytest
from tiny_files import UTM, around, road, utm, write_gmns

PLACES = {1: (0, 0), 2: (400, 0), 3: (4000, 0), 4: (9000, 0), 5: (4000, 300), 6: (400, 300)}
GOOD = [(1, 2), (2, 1), (2, 3), (3, 2), (3, 4), (4, 3)]


def length(a, b):
    return abs(PLACES[a][0] - PLACES.get(b, PLACES[a])[0]) or 300


def gmns(folder, layer, links):
    nodes = "".join("\n{},{},{}".format(node, *utm(*at)) for node, at in PLACES.items())
    rows = "".join(f"\n{a}{b},{a},{b},{vph},1,50" for a, b, vph in links)
    return write_gmns(folder / "net", "node_id,x_coord,y_coord" + nodes,
                      "link_id,from_node_id,to_node_id,capacity,lanes,free_speed" + rows,
                      f"long_length,speed,crs\nmeter,kph,{UTM}")


def matsim(folder, layer, links):
    nodes = "".join('<node id="{}" x="{}" y="{}"/>'.format(node, *utm(*at)) for node, at in PLACES.items())
    rows = "".join(f'<link id="{a}{b}" from="{a}" to="{b}" length="{length(a, b)}" freespeed="14" '
                   f'capacity="{vph}"/>' for a, b, vph in links)
    (folder / "network.xml").write_text(f"<network><nodes>{nodes}</nodes><links>{rows}</links></network>")
    return folder / "network.xml"


def tntp(folder, layer, links):
    (folder / "a_node.tntp").write_text(
        "".join("{} {} {}\n".format(node, *utm(*at)) for node, at in PLACES.items()))
    (folder / "a_net.tntp").write_text(
        "".join(f"{a} {b} {vph} {length(a, b)} {length(a, b) / 800}\n" for a, b, vph in links))
    return folder / "a_net.tntp"


def lines(folder, layer, links):
    return layer([road(PLACES[a], PLACES[b], capacity=vph, oneway="yes") for a, b, vph in links])


@pytest.mark.parametrize("write, far, near", [
    *((write, (3, 5, -5), (2, 6, -5)) for write in (gmns, matsim, tntp, lines)),
    *((write, (3, 77, 900), (2, 77, 900)) for write in (gmns, matsim, tntp))])
def test_a_bad_link_is_refused_only_near_the_zone(tmp_path, layer, plan, refused, write, far, near):
    def arguments(*bad):
        return write(tmp_path, layer, [(a, b, 900) for a, b in GOOD] + list(bad)), "--crs", UTM

    scenario = around(), "--people", 900, "--no-simulation"
    whole = plan(*arguments(), *scenario)
    output = plan(*arguments(far), *scenario)
    assert output["baseline_min"] == whole["baseline_min"]
    assert output.warning_codes - whole.warning_codes == {"bad_links"}
    refused("plan", *arguments(near), *scenario)
    refused("convert", *arguments(far))
