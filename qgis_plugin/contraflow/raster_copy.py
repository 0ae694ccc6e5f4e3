"""Copies a raster, with the nodata values and the coordinate system that it has in QGIS, to a GeoTIFF."""
from typing import Any, List

from qgis.core import (
    QgsProcessingException,
    QgsRasterBlockFeedback,
    QgsRasterFileWriter,
    QgsRasterNuller,
    QgsRasterPipe,
)
from qgis.PyQt.QtCore import Qt

from .layers import name_of, temporary
from .program import stop_if_cancelled


class RasterCopy:
    """It is made on the main thread, where it clones the layer's provider. Any thread may write it."""

    def __init__(self, layer: Any, context: Any) -> None:
        provider = layer.dataProvider()
        self.name = name_of(layer)
        if provider.xSize() == 0:
            raise QgsProcessingException(
                f"{self.name} is a picture from a map service, and holds no numbers. Use a raster file."
            )
        self.path = temporary(self.name, ".tif")
        self.doubts: List[str] = []
        self._pipe = QgsRasterPipe()
        self._pipe.set(provider.clone())
        nuller = QgsRasterNuller()
        for band in range(1, layer.bandCount() + 1):
            nuller.setNoData(band, provider.userNoDataValues(band))
        self._pipe.insert(1, nuller)
        self._grid = (provider.xSize(), provider.ySize(), provider.extent(), layer.crs())
        self._transforms = context.transformContext()

    def write(self, feedback: Any) -> None:
        feedback.setProgressText(f"Copying {self.name}")
        stop = QgsRasterBlockFeedback()
        feedback.canceled.connect(stop.cancel, Qt.ConnectionType.DirectConnection)
        ending = QgsRasterFileWriter(self.path).writeRaster(self._pipe, *self._grid, self._transforms, stop)
        stop_if_cancelled(feedback)
        if ending != QgsRasterFileWriter.WriterError.NoError:
            raise QgsProcessingException(
                f"{self.name} could not be copied for the program. Save it as a GeoTIFF."
            )

    def close(self) -> None:
        """Call it on the main thread. PyQt can crash when another one destroys the provider."""
        del self._pipe
