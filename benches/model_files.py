"""Writes a run of shelving as a 3D model, in each format that `carpc import` reads."""

import base64
import io
import json
import struct
import zipfile
from collections.abc import Callable, Sequence
from pathlib import Path

Point = Sequence[float]
#: The least corner and the size, in millimetres.
Board = tuple[Point, Point]

FACES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]
TRIANGLES = [half for a, b, c, d in FACES for half in ((a, b, c), (a, c, d))]

#: It holds a box of 40 x 40 x 300 mm, whose least corner is 60 mm along y.
DOCUMENT = Path(__file__).resolve().parent.parent / "tests/it/model_files/files/rail.FCStd"


def shelving(parts: int) -> list[Board]:
    """Rows of ten bays, each one upright and four shelves, which only touch."""
    boards: list[Board] = []
    for index in range(parts):
        bay, place = divmod(index, 5)
        x, y = 618 * (bay % 10), 400 * (bay // 10)
        shelf = ((x + 18, y, 350 * place - 300), (600, 300, 18))
        boards.append(shelf if place else ((x, y, 0), (18, 300, 1200)))
    return boards


def corners(board: Board) -> list[Point]:
    low, size = board
    return [[low[axis] + size[axis] * (at >> axis & 1) for axis in range(3)] for at in range(8)]


def archive(files: dict[str, str | bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as writer:
        for name, contents in files.items():
            writer.writestr(zipfile.ZipInfo(name), contents, zipfile.ZIP_DEFLATED)
    return packed.getvalue()


def stl(boards: list[Board]) -> bytes:
    records = [
        struct.pack("<12x9f2x", *(at for corner in triangle for at in points[corner]))
        for points in map(corners, boards)
        for triangle in TRIANGLES
    ]
    return struct.pack("<80xI", len(records)) + b"".join(records)


def obj(boards: list[Board]) -> bytes:
    faces = "".join("f " + " ".join(str(at - 8) for at in face) + "\n" for face in FACES)
    vertices = ("".join(f"v {x} {y} {z}\n" for x, y, z in corners(board)) for board in boards)
    return "".join(f"o board{at}\n{text}{faces}" for at, text in enumerate(vertices)).encode()


def gltf(boards: list[Board]) -> bytes:
    cube = corners(((0, 0, 0), (0.001, 0.001, 0.001)))
    data = b"".join(struct.pack("<3f", *cube[at]) for triangle in TRIANGLES for at in triangle)
    address = "data:application/octet-stream;base64," + base64.b64encode(data).decode()
    nodes = [
        {"mesh": 0, "translation": [x / 1000, z / 1000, y / 1000], "scale": [long, high, deep]}
        for (x, y, z), (long, deep, high) in boards
    ]
    document = {
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": list(range(len(nodes)))}],
        "nodes": nodes,
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}}]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 36, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": len(data)}],
        "buffers": [{"byteLength": len(data), "uri": address}],
    }
    return json.dumps(document).encode()


def three_mf(boards: list[Board]) -> bytes:
    triangles = "".join(f'<triangle v1="{a}" v2="{b}" v3="{c}"/>' for a, b, c in TRIANGLES)
    objects, items = [], []
    for number, board in enumerate(boards, 1):
        vertices = "".join(f'<vertex x="{x}" y="{y}" z="{z}"/>' for x, y, z in corners(board))
        mesh = f"<vertices>{vertices}</vertices><triangles>{triangles}</triangles>"
        objects.append(f'<object id="{number}"><mesh>{mesh}</mesh></object>')
        items.append(f'<item objectid="{number}"/>')
    model = f"<resources>{''.join(objects)}</resources><build>{''.join(items)}</build>"
    return archive({"3D/3dmodel.model": f"<model>{model}</model>"})


def step(boards: list[Board]) -> bytes:
    records: list[str] = []

    def add(record: str) -> str:
        records.append(f"#{len(records) + 1}={record};\n")
        return f"#{len(records)}"

    def solid(board: Board) -> str:
        points = [add(f"CARTESIAN_POINT('',({x}.,{y}.,{z}.))") for x, y, z in corners(board)]
        loops = [add(f"POLY_LOOP('',({','.join(points[at] for at in face)}))") for face in FACES]
        bounds = [add(f"FACE_BOUND('',{loop},.T.)") for loop in loops]
        faces = ",".join(add(f"FACE('',({bound}))") for bound in bounds)
        shell = add(f"CLOSED_SHELL('',({faces}))")
        return add(f"FACETED_BREP('',{shell})")

    unit = add("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT(.MILLI.,.METRE.))")
    context = add(f"(GLOBAL_UNIT_ASSIGNED_CONTEXT(({unit})) REPRESENTATION_CONTEXT('',''))")
    add(f"FACETED_BREP_SHAPE_REPRESENTATION('',({','.join(map(solid, boards))}),{context})")
    text = f"ISO-10303-21;HEADER;ENDSEC;DATA;\n{''.join(records)}ENDSEC;END-ISO-10303-21;"
    return text.encode()


def freecad(boards: list[Board]) -> bytes:
    """Each board is a link that scales one stored box."""

    def entry(name: str, **properties: str) -> str:
        listed = (f'<Property name="{key}">{text}</Property>' for key, text in properties.items())
        return f'<Object name="{name}"><Properties>{"".join(listed)}</Properties></Object>'

    kinds = ['<Object type="Part::Box" name="Box"/>']
    data = [
        entry(
            "Box",
            Shape='<Part file="a.brp"/>',
            Placement='<PropertyPlacement Py="60"/>',
            Visibility='<Bool value="false"/>',
        )
    ]
    for number, ((x, y, z), (long, deep, high)) in enumerate(boards):
        scale = f'valueX="{long / 40}" valueY="{deep / 40}" valueZ="{high / 300}"'
        kinds.append(f'<Object type="App::Link" name="Link{number}"/>')
        data.append(
            entry(
                f"Link{number}",
                LinkedObject='<XLink name="Box"/>',
                Placement=f'<PropertyPlacement Px="{x}" Py="{y}" Pz="{z}"/>',
                ScaleVector=f"<PropertyVector {scale}/>",
            )
        )
    objects = f"<Objects>{''.join(kinds)}</Objects><ObjectData>{''.join(data)}</ObjectData>"
    with zipfile.ZipFile(DOCUMENT) as document:
        shape = document.read("Box001.Shape.brp")
    return archive({"Document.xml": f"<Document>{objects}</Document>", "a.brp": shape})


WRITERS: dict[str, Callable[[list[Board]], bytes]] = {
    "stl": stl,
    "obj": obj,
    "gltf": gltf,
    "3mf": three_mf,
    "step": step,
    "FCStd": freecad,
}
