#!/usr/bin/python3
"""Packs the QGIS plugin, with the sample town:  plugin_zip.py FOLDER [INSTALLED_WINDOWS_PROGRAM]"""
import configparser
import sys
import zipfile
from pathlib import Path
from typing import Optional

ROOT = Path(__file__).resolve().parent.parent
PLUGIN = ROOT / "qgis_plugin" / "contraflow"
TOWN = ROOT / "sample_data" / "town"


def main(folder: Path, windows: Optional[Path] = None) -> None:
    metadata = configparser.ConfigParser()
    metadata.read(PLUGIN / "metadata.txt", encoding="utf-8")
    path = folder / f"contraflow-{metadata['general']['version']}{'-windows' if windows else ''}.zip"
    partial = path.with_suffix(".partial")
    with zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for source, inside in ((PLUGIN, "contraflow"), (TOWN, "contraflow/town")):
            for file in sorted(source.iterdir()):
                if file.is_file() and not file.name.startswith(".") and file.suffix not in (".osm", ".toml"):
                    archive.write(file, f"{inside}/{file.name}")
        if windows:
            for file in sorted(filter(Path.is_file, windows.rglob("*"))):
                archive.write(file, "contraflow" / file.relative_to(windows))
    partial.replace(path)
    print(path)


if __name__ == "__main__":
    if len(sys.argv) not in (2, 3):
        sys.exit(__doc__)
    main(*map(Path, sys.argv[1:]))
