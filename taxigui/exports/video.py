"""Encoding pictures as an MP4 or WebM video, with PyAV."""

import io
from collections.abc import Iterable, Iterator
from fractions import Fraction
from pathlib import Path

import numpy as np

from taxigui.errors import InputError
from taxigui.exports.shot import VIDEO_FRAME_MS
from taxigui.files import PathLike, write_bytes

# By suffix: the encoder, and options for a constant quality at which small labels stay sharp.
_ENCODERS = {
    ".mp4": ("libx264", {"crf": "20", "preset": "veryfast"}),
    ".webm": ("libvpx-vp9", {"crf": "26", "b": "0", "deadline": "realtime", "cpu-used": "7", "row-mt": "1"}),
}
VIDEO_SUFFIXES = tuple(_ENCODERS)
_BT709 = 1  # FFmpeg's number for the colours that players assume


def names_a_video(path: PathLike) -> bool:
    return Path(path).suffix.lower() in _ENCODERS


def write_video(frames: Iterable[np.ndarray], path: PathLike, credit: str = "") -> Iterator[int]:
    """Encode RGB frames of one size, yielding how many are done. An odd last row or column is dropped.

    The video is kept in memory and written at the end, so that a stop, a fault or a kill leaves no file.
    """
    if not names_a_video(path):
        raise InputError(f"{path}: the name of a video must end in {' or '.join(VIDEO_SUFFIXES)}")
    try:
        import av
    except ImportError as error:
        raise InputError(f"{path}: a video needs the package av, which cannot be loaded: {error}") from error
    suffix, content = Path(path).suffix.lower(), io.BytesIO()
    encoder, options = _ENCODERS[suffix]
    try:
        with av.open(content, "w", format=suffix[1:]) as container:
            if credit:
                container.metadata["copyright"] = credit
            stream = container.add_stream(encoder, rate=Fraction(1000, VIDEO_FRAME_MS), options=options)
            assert isinstance(stream, av.VideoStream)
            codec = stream.codec_context
            codec.pix_fmt = "yuv420p"
            codec.colorspace = codec.color_primaries = codec.color_trc = _BT709
            for done, pixels in enumerate(frames, 1):
                height, width = (side // 2 * 2 for side in pixels.shape[:2])
                if done == 1:
                    codec.width, codec.height = width, height
                frame = av.VideoFrame.from_ndarray(np.ascontiguousarray(pixels[:height, :width]), "rgb24")
                container.mux(stream.encode(frame.reformat(format="yuv420p", dst_colorspace="ITU709")))
                yield done
            container.mux(stream.encode())
    except (av.FFmpegError, av.codec.codec.UnknownCodecError) as error:
        raise InputError(f"{path}: cannot be encoded with {encoder}: {error}") from error
    write_bytes(path, content.getvalue())
