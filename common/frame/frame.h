/* A frame is one exposure, held as codes.  The codes use the sRGB curve whatever the file's profile
 * was, and still contain the camera's own response.  */
#pragma once

#include "lens/lens.h"

#include "image/picture.h"

/* How a file was shot, according to its metadata.  */
typedef struct
{
  gdouble seconds, aperture, iso; /* each 0 if unknown */
  gdouble bias_stops;
  gboolean has_bias;
  gdouble taken;                             /* in seconds since 1970, or 0 */
  gint orientation;                          /* EXIF's, 1 to 8 */
  gboolean adobe_rgb;                        /* declared by a tag, with no embedded profile */
  gboolean wraps;                            /* an equirectangular panorama of the whole circle */
  const gchar *make, *model, *serial, *lens; /* interned; or NULL */
  gdouble focal_length;                      /* in mm; or 0 */
  gboolean flash;
  gboolean blend;      /* the camera merged it from several exposures itself */
  gboolean composite;  /* made from several captures, as every shot of some phones is */
  gboolean marked;     /* it is a picture that Latitude made */
  gboolean bracketing; /* the camera was bracketing */
  gint sequence;       /* its place in a burst, from 1; or 0 */
} LatTags;

typedef enum
{
  LAT_U8,
  LAT_U16,
  LAT_F32
} LatDepth;

LAT_INLINE gsize
lat_depth_bytes (LatDepth depth)
{
  return depth == LAT_U8 ? sizeof (guint8) : depth == LAT_U16 ? sizeof (guint16) : sizeof (gfloat);
}

typedef enum
{
  LAT_FROM_CODES,
  LAT_FROM_LINEAR, /* stored as linear light, though perhaps made from a camera's codes */
  LAT_FROM_SENSOR  /* proportional to the scene's light: there is no response to recover */
} LatOrigin;

/* Each channel has this many spare samples at its end, so that loops may read whole blocks.  */
#define LAT_FRAME_SLACK 32

/* Reference-counted, and not changed once a merge has seen it.  */
typedef struct
{
  gchar *name; /* for messages */
  gchar *path; /* of the file with its metadata, or NULL */
  gint width, height;
  LatDepth depth;
  gpointer codes[3];
  guint8 *mask;   /* 0 where the frame must not be used; or NULL */
  gint border[4]; /* of filler, at the left, top, right and bottom */
  gfloat quantum; /* the distance between two of the file's codes */
  gfloat unit;    /* the file's value that the top code stands for */
  LatOrigin origin;
  gboolean is_raw;
  const Babl *space;
  gboolean has_matrix;
  gfloat matrix[9]; /* from the channels to SPACE, to be applied after merging */
  LatTags tags;
  gboolean broken_profile;
  const gchar *remark; /* on how it was read, for the user; interned, or NULL */

  /* The corrections that the file asks for.  Lens distortion is undone whenever the frame is read.
   * Shading is corrected after the merge, which must first see where the sensor clipped.  */
  gboolean has_lens;
  LatLens lens;
  LatShading shading;
  gfloat camera_crop[4]; /* the shares that the camera's aspect cuts off each side */
} LatFrame;

/* Returns a new frame with uninitialised codes, or NULL if there is too little memory.  NAME is for
 * messages.  Like this one, every function here that returns a frame gives the caller a
 * reference.  */
LatFrame *lat_frame_new (const gchar *name, gint width, gint height, LatDepth depth,
                         GError **error);
LatFrame *lat_frame_ref (LatFrame *frame);
void lat_frame_unref (LatFrame *frame);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFrame, lat_frame_unref)

/* Allocates FRAME's mask, uninitialised.  */
gboolean lat_frame_add_mask (LatFrame *frame, GError **error);

/* Returns FRAME's name without its folder, as a new string.  */
gchar *lat_frame_short_name (const LatFrame *frame);

/* Encodes PICTURE as a frame.  Its alpha becomes the mask.  */
LatFrame *lat_frame_from_picture (const gchar *name, const LatPicture *picture, LatDepth depth,
                                  GError **error);

/* FRAME turned upright from EXIF's ORIENTATION, or with UNDO turned back.  */
LatFrame *lat_frame_turned (LatFrame *frame, gint orientation, gboolean undo, GError **error);

/* A frame with MODEL's properties and uninitialised pixels.  */
LatFrame *lat_frame_like (const LatFrame *model, gint width, gint height, LatDepth depth,
                          GError **error);

/* Stores COUNT codes of a colour channel.  */
void lat_frame_write (LatFrame *frame, gint channel, gint x, gint y, gint count,
                      const gfloat *codes);

/* The top left WIDTH by HEIGHT pixels of FRAME.  */
LatFrame *lat_frame_cropped (const LatFrame *frame, gint width, gint height, GError **error);

/* A 360-degree FRAME, extended at each side by COLUMNS copied from its other end.  */
LatFrame *lat_frame_wrapped (const LatFrame *frame, gint columns, GError **error);

/* FRAME with its channels in the primaries of SPACE.  */
LatFrame *lat_frame_converted (LatFrame *frame, const Babl *space, GError **error);

/* Masks the flat primary colour with which some alignment programs fill the edges of shifted
 * frames.  */
void lat_frame_mask_filler (LatFrame *frame);

/* Reads COUNT codes from X, Y into OUT, as values from 0 to 1.  Channel 3 is the mask.  */
void lat_frame_read (const LatFrame *frame, gint channel, gint x, gint y, gint count, gfloat *out);

/* Hints that those codes will be read soon.  Y may lie below the frame.  */
void lat_frame_prefetch (const LatFrame *frame, gint x, gint y, gint count);

LAT_INLINE gfloat
lat_frame_at (const LatFrame *frame, gint channel, gint x, gint y)
{
  const gsize i = (gsize) y * frame->width + x;

  if (channel == 3)
    return frame->mask ? (gfloat) frame->mask[i] / 255 : 1;
  if (frame->depth == LAT_U8)
    return (gfloat) ((const guint8 *) frame->codes[channel])[i] / 255;
  if (frame->depth == LAT_U16)
    return (gfloat) ((const guint16 *) frame->codes[channel])[i] / 65535;
  return ((const gfloat *) frame->codes[channel])[i];
}

/* Returns a new plane with the mean code of each square of FACTOR pixels, after lens correction.
 * PEAK, unless NULL, is raised to each square's largest code.  */
LatPlane *lat_frame_reduce (const LatFrame *frame, gint channel, gint factor, LatPlane *peak);

/* FRAME in linear light, as a viewer would show it.  It owns nothing.  */
typedef struct
{
  LatSource source;
  const LatFrame *frame;
} LatFrameView;

/* FRAME as a source of linear light.  The view borrows it.  */
LatFrameView lat_frame_view (const LatFrame *frame);
