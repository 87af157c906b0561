"""Small map files, built in each format from the same outlines."""

import json
import zipfile
from io import BytesIO

import shapefile
from pyproj import CRS, Transformer


def box(west=-83.0, south=32.0, across=0.01, up=0.01):
    """Clockwise. By default 258.9 acres of Telfair County."""
    return [
        (west, south),
        (west, south + up),
        (west + across, south + up),
        (west + across, south),
        (west, south),
    ]


def geojson(*areas, kind="Polygon", **members):
    """Each area is a list of rings."""
    features = [
        {
            "type": "Feature",
            "properties": {"Name": f"Tract {n}"},
            "geometry": {"type": kind, "coordinates": area},
        }
        for n, area in enumerate(areas, 1)
    ]
    return json.dumps({"type": "FeatureCollection", **members, "features": features}).encode()


def kml(outer, *holes, name="Muñoz tract", comma=",", extra=""):
    def ring(tag, points):
        text = "\n\t".join(f"{x}{comma}{y}{comma}0" for x, y in points)
        return f"<{tag}><LinearRing><coordinates>\n{text}\n</coordinates></LinearRing></{tag}>"

    rings = ring("outerBoundaryIs", outer) + "".join(ring("innerBoundaryIs", hole) for hole in holes)
    return (
        '<?xml version="1.0" encoding="UTF-8"?><kml xmlns="http://www.opengis.net/kml/2.2">'
        f'<Document xsi:schemaLocation="undeclared"><name>Farm</name><Folder>{extra}'
        f"<Placemark><name>{name}</name><Polygon>{rings}</Polygon></Placemark></Folder></Document></kml>"
    )


def projected(points, epsg):
    return list(Transformer.from_crs(4326, epsg, always_xy=True).itransform(points))


def shapefile_parts(*areas, epsg=4326, stem="tract", draw="poly"):
    files = {suffix: BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**files) as writer:
        writer.field("NAME", "C", 20)
        for number, rings in enumerate(areas, 1):
            getattr(writer, draw)([projected(ring, epsg) for ring in rings])
            writer.record(f"Tract {number}")
    parts = {f"{stem}.{suffix}": file.getvalue() for suffix, file in files.items()}
    return parts | {f"{stem}.prj": CRS.from_epsg(epsg).to_wkt("WKT1_ESRI").encode()}


def zipped(files):
    content = BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return content.getvalue()
