"""The spaces in a table, and each tank's capacity by sounding."""

from collections.abc import Iterator

from inclining.document.blocks import Block, Figure, Paragraph, Table
from inclining.geometry.solid import upright
from inclining.geometry.triangles import X, Z
from inclining.language.wording import Wording
from inclining.report.parts import figure, row
from inclining.report.stability.inside.arrangement import Arranged, numbers
from inclining.stability.inside.tanks import TankLoad, tank_table


def spaces_table(ship: Arranged, wording: Wording) -> list[Block]:
    """Return each room, tank and house with its number on the drawings, its ends, volume and centre."""
    vessel, rows = ship.trial.vessel, []
    if ship.inside is None:
        return []
    for name, tag in sorted(numbers(ship).items(), key=lambda each: int(each[1])):
        each = ship.inside.compartments[name]
        solid = each.solid
        x, y, z = (upright(solid, solid.high[Z] + 1).moments[:, 0] / solid.volume).tolist()
        ends = sorted(vessel.file_x(float(end[X]) + vessel.midships) for end in (solid.low, solid.high))
        sizes = (*ends, solid.volume, vessel.file_x(x + vessel.midships), y, z, each.given.permeability)
        rows.append(
            row(
                tag,
                name if each.place else "",
                wording(f"spaces.kind.{each.kind}"),
                *(figure(size, 2) for size in sizes),
            )
        )
    columns = ("number", "name", "kind", "from", "to", "volume", "x", "y", "z", "permeability")
    header = tuple(wording(f"spaces.column.{name}") for name in columns)
    return [Table(header, tuple(rows), wording("spaces.table"))]


def tank_tables(ship: Arranged, wording: Wording) -> Iterator[Block]:
    """Yield a table for each tank, on a level keel."""
    vessel, tanks = ship.trial.vessel, ship.inside.of_kind("tank") if ship.inside else []
    if tanks:
        yield Paragraph(wording("spaces.tank_tables_about"), "small")
    columns = ("sounding", "fill", "volume", "mass", "x", "y", "z", "surface")
    header = tuple(wording(f"spaces.column.{name}") for name in columns)
    for tank in tanks:
        rows, full = [], TankLoad(tank, 1.0)
        for sounding, load in tank_table(tank):
            own = load.figures(vessel.midships)
            sizes = (
                load.share * load.capacity,
                load.mass,
                vessel.file_x(own["x"]),
                own["y"],
                own["z"],
                load.free_surface_moment,
            )
            rows.append(
                row(figure(sounding, 2), Figure(100 * load.share, 1), *(figure(size, 2) for size in sizes))
            )
        title = wording(
            "spaces.tank_table",
            name=tank.name,
            capacity=full.capacity,
            density=tank.given.density,
            usable=tank.given.usable,
        )
        yield Table(header, tuple(rows), title)
