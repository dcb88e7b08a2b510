"""Formats that we do not read, recognised only so that a refusal can name them."""

import re

_BINARY = {
    b"\xd0\xcf\x11\xe0": "an old or encrypted Excel workbook; save the table as CSV or .xlsx",
    **dict.fromkeys(
        [b"\x1f\x8b", b"BZh91AY", b"\xfd7zXZ", b"\x28\xb5\x2f\xfd", b"7z\xbc\xaf", b"Rar!\x1a"],
        "compressed; unpack it first",
    ),
    **{
        start: f"{name}, which is not read; save the table as CSV"
        for start, name in {
            b"PAR1\x15": "Parquet",
            b"ARROW1\0": "Arrow or Feather",
            b"SQLite format 3\0": "an SQLite database or a GeoPackage",
            b"\x00\x00\x27\x0a": "a shapefile",
            b"\x89HDF": "HDF5",
            b"\x93NUMPY": "a NumPy array",
            b"\x80\x04\x95": "a pickle",
            b"\x80\x05\x95": "a pickle",
            b"MATLAB 5.0 MAT": "a MATLAB file",
            b"%PDF-": "a PDF",
            b"\x89PNG": "a picture",
            b"\xff\xd8\xff": "a picture",
        }.items()
    },
}
_TEXT = {
    "a Solomon instance with time windows": r"(?m)^[ \t]*CUST NO\.[ \t]+XCOORD",
    "a Cordeau or Li and Lim instance": r"\A\d+([ \t]+[\d.]+){2,3}[ \t]*\r?\n"
    r"(.*\n){0,20}[ \t]*\d+([ \t]+-?[\d.]+){6}",
    "GML": r"(?m)^[ \t]*graph\s*\[\s*[a-zA-Z]+\s",
    "Graphviz DOT": r"(?m)^[ \t]*(strict )?(di)?graph\b[^\n,;{]{0,80}\n?\{",
    "Pajek": r"(?im)^\*vertices[ \t]+\d",
    "a DIMACS graph, not a DIMACS split-delivery instance": r"(?m)^p [a-z]+ +\d+ +\d+",
    "a tour from LKH or TSPLIB": r"(?m)^TYPE\s*:\s*TOUR\b",
    "SteinLib STP": r"(?i)\A33D32945",
    "Matrix Market": r"\A%%MatrixMarket",
    "FASTA, which holds sequences and no tree": r"\A>.*\r?\n[A-Za-z*-]{4,}\r?\n",
    "an OpenDSS circuit": r"(?im)^new (object=)?\"?(line|circuit|load)\.",
    "a MATPOWER case": r"(?m)^mpc\.\w+ *=",
    "YAML": r"\A(---\s|%YAML)|(?m:^nodes:[ \t]*\r?\n[ \t]*- )",
    "JSON Lines": r"\A\{[^\n]*\}\r?\n\{[^\n]*\}\r?\n",
}
_SOLUTIONS = {
    "the routes that OR-Tools' examples print": r"(?im)^[ \t]*route for vehicle \d+:",
    "a tour from LKH or TSPLIB": r"(?m)^(TOUR_SECTION|The tours traveled by)",
    "a log with text in front of each route": r"(?i)\sroute[ #]*\d+ ?:",
}
XML_ROOTS = {
    "gexf": "GEXF",
    "phyloxml": "phyloXML",
    "nexml": "NeXML",
    "osm": "OpenStreetMap XML",
    "instance": "VRP-REP XML",
    "Workbook": "an Excel 2003 XML workbook",
    "html": "a web page",
    "svg": "a picture",
}


def not_read(name: str) -> str:
    formats = "tables, JSON, node-link JSON, GraphML, Newick, NEXUS, VRPLIB and DIMACS"
    return f"this looks like {name}. That format is not read; those read are {formats}"


def solution_kind(text: str) -> str | None:
    return next((name for name, sign in _SOLUTIONS.items() if re.search(sign, text)), None)


def binary_kind(data: bytes) -> str | None:
    return next((what for start, what in _BINARY.items() if data.startswith(start)), None)


def text_kind(text: str) -> str | None:
    head = text[:4000].lstrip()
    return next((name for name, sign in _TEXT.items() if re.search(sign, head)), None)
