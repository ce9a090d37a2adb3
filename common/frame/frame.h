/* One exposure, as the camera's codes.  They lie on the sRGB curve, whatever the file's profile,
 * with the camera's own response still in them.  */
#pragma once

#include "lens/lens.h"

#include "image/picture.h"

typedef struct
{
  gdouble seconds, aperture, iso; /* each 0 if unknown */
  gdouble bias_stops;
  gboolean has_bias;
  gdouble taken;                             /* in seconds since 1970, or 0 */
  gint orientation;                          /* EXIF's, 1 to 8 */
  gboolean adobe_rgb;                        /* which cameras state without embedding a profile */
  gboolean wraps;                            /* an equirectangular panorama of the whole circle */
  const gchar *make, *model, *serial, *lens; /* interned; or NULL */
  gdouble focal_length;                      /* in mm; or 0 */
  gboolean flash;
  gboolean blend;      /* the camera merged it from several exposures itself */
  gboolean composite;  /* it was made from several captures, as all of some phones' shots are */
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
  return (gsize) 1 << depth;
}

typedef enum
{
  LAT_FROM_CODES,
  LAT_FROM_LINEAR, /* stored as linear light, though perhaps made from a camera's codes */
  LAT_FROM_SENSOR  /* proportional to the scene's light: there is no response to recover */
} LatOrigin;

/* So many samples past the last may be read, so that loops can work in whole blocks.  */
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
  gfloat quantum; /* between the file's codes, of 1 */
  gfloat unit;    /* the file's value that the top code stands for */
  LatOrigin origin;
  gboolean is_raw;
  const Babl *space;
  gboolean has_matrix;
  gfloat matrix[9]; /* from the channels to SPACE, to be applied after merging */
  LatTags tags;
  gboolean broken_profile;
  const gchar *remark; /* on how it was read, for the user; interned, or NULL */

  /* What its file asks to have corrected.  The lens is undone as the frame is read.  The shading
   * waits until after the merge, which must see where the sensor clipped.  */
  gboolean has_lens;
  LatLens lens;
  LatShading shading;
  gfloat camera_crop[4]; /* what the camera's aspect cuts off the left, top, right and bottom, in
                            shares */
} LatFrame;

/* NULL if there is too little memory.  NAME is for messages.  */
LatFrame *lat_frame_new (const gchar *name, gint width, gint height, LatDepth depth,
                         GError **error);
LatFrame *lat_frame_ref (LatFrame *frame);
void lat_frame_unref (LatFrame *frame);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatFrame, lat_frame_unref)

/* The mask is not cleared.  */
gboolean lat_frame_add_mask (LatFrame *frame, GError **error);

/* Its name without any folder, for lists.  */
gchar *lat_frame_short_name (const LatFrame *frame);

/* Alpha becomes the mask.  */
LatFrame *lat_frame_from_picture (const gchar *name, const LatPicture *picture, LatDepth depth,
                                  GError **error);

/* FRAME turned upright from EXIF's ORIENTATION, or with UNDO turned back.  */
LatFrame *lat_frame_turned (LatFrame *frame, gint orientation, gboolean undo, GError **error);

/* A frame with all of MODEL's facts and none of its pixels.  */
LatFrame *lat_frame_like (const LatFrame *model, gint width, gint height, LatDepth depth,
                          GError **error);

/* Stores COUNT codes of a colour channel.  */
void lat_frame_write (LatFrame *frame, gint channel, gint x, gint y, gint count,
                      const gfloat *codes);

/* The top left of FRAME.  */
LatFrame *lat_frame_cropped (const LatFrame *frame, gint width, gint height, GError **error);

/* FRAME lengthened at each side by COLUMNS from its other end.  */
LatFrame *lat_frame_wrapped (const LatFrame *frame, gint columns, GError **error);

/* FRAME with its channels in the primaries of SPACE.  */
LatFrame *lat_frame_converted (LatFrame *frame, const Babl *space, GError **error);

/* Masks the flat primary colour with which programs fill the edges of frames they have moved.  */
void lat_frame_mask_filler (LatFrame *frame);

/* Channel 3 is the mask.  Both give values from 0 to 1.  */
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

/* Means over squares of FACTOR pixels, with the lens undone.  PEAK, unless NULL, is raised to their
 * largest codes.  */
LatPlane *lat_frame_reduce (const LatFrame *frame, gint channel, gint factor, LatPlane *peak);

/* FRAME in linear light, as a viewer would show it.  It owns nothing.  */
typedef struct
{
  LatSource source;
  const LatFrame *frame;
} LatFrameView;

/* FRAME as a source of linear light.  The view borrows it.  */
LatFrameView lat_frame_view (const LatFrame *frame);
