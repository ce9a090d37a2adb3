/* Pictures in linear light: those made span by span, and those held in memory.  */
#pragma once

#include "image/colour.h"
#include "image/span.h"

/* Anything that can give any span of a picture, on any thread.  */
typedef struct LatSource LatSource;
struct LatSource
{
  gint width, height;
  gboolean has_alpha;
  const Babl *space;
  /* Fills SPAN's pixels; the caller has set its place.  */
  void (*read) (const LatSource *source, LatSpan *span);
};

/* Reads the span at X, Y: as long as it can be without passing END.  */
void lat_source_read (const LatSource *source, LatSpan *span, gint x, gint y, gint end);

/* What is known of a picture besides its pixels.  */
typedef struct
{
  gdouble candelas; /* the cd/m2 that 1 stands for, or 0 if unknown */
  gfloat black;     /* less light than this no frame recorded; or 0 if unknown */
  gfloat contrast;  /* of the camera's own pictures, beside sRGB's 1; or 0 if unknown */
  gboolean wraps;   /* a 360 panorama, whose left and right edges join */
  gfloat grey; /* the light that the photographer's normal exposure shows as middle grey; or 0 */
} LatFacts;

/* Reference-counted, and not changed once a tool has seen it.  */
typedef struct
{
  LatSource source;
  LatPlane *rgb[3];
  LatPlane *alpha; /* or NULL */
  LatFacts facts;

  /* Private: what has been worked out from the pixels already.  */
  GRecMutex lock;
  GPtrArray *reduced;
  gpointer for_screen;
  guint32 *histogram;
  gfloat brightest;
  gchar *study_key;
  gpointer study;
  GDestroyNotify release_study;
} LatPicture;

/* The code that a camera of that CONTRAST gives to light STOPS above middle grey.  */
LAT_INLINE gfloat
lat_camera_code (gfloat stops, gfloat contrast)
{
  return lat_encode (lat_min (LAT_MIDDLE_GREY * lat_exp2 (contrast * stops), 1));
}

/* The highest code, of 1, that still looks black.  */
#define LAT_BLACK_CODE (5 / 255.0f)

/* The pixels are not cleared.  */
LatPicture *lat_picture_new (gint width, gint height, gboolean has_alpha, const Babl *space,
                             GError **error);

/* Takes the planes over.  */
LatPicture *lat_picture_from_planes (LatPlane *const rgb[3], LatPlane *alpha, const Babl *space);
LatPicture *lat_picture_render (const LatSource *source, GError **error);
LatPicture *lat_picture_ref (LatPicture *picture);
void lat_picture_unref (LatPicture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatPicture, lat_picture_unref)

/* Renders SOURCE, which has PICTURE's size and may read from it, over PICTURE.  */
void lat_picture_overwrite (LatPicture *picture, const LatSource *source);

/* Stores row Y from interleaved floats: RGBA if the picture has alpha, or else RGB.  */
void lat_picture_set_row (LatPicture *picture, gint y, const gfloat *pixels);

/* Makes NaN and negative values 0.  Infinite and absurd ones become the largest sane value.  */
void lat_picture_tame (LatPicture *picture);

/* The long side of the copy from which all smaller ones are made.  */
#define LAT_PROXY_SIDE 1536

/* PICTURE at another size, in which hidden pixels count for nothing.  PICTURE owns and keeps it. */
LatPicture *lat_picture_resized (LatPicture *picture, gint width, gint height);

/* The same as a new reference.  PICTURE keeps only the last, since a window may take any size.  */
LatPicture *lat_picture_for_screen (LatPicture *picture, gint width, gint height);

/* The same as lat_picture_resized(), with a long side of at most LONG_SIDE.  */
LatPicture *lat_picture_within (LatPicture *picture, gint long_side);

/* Over the visible pixels at full size; 100 gives the exact maximum.  */
gfloat lat_picture_luminance_percentile (LatPicture *picture, gdouble percent);
LatPlane *lat_picture_luminance (const LatPicture *picture);

/* A picture keeps the last slow study of it, so that a slider need not repeat that.  STUDY is an
 * atomic reference-counted box, of which PICTURE takes a reference, to be given up with RELEASE.
 * KEY tells what it depends on.  */
void lat_picture_keep_study (LatPicture *picture, const gchar *key, gpointer study,
                             GDestroyNotify release);

/* A new reference to the study that was kept under KEY, or NULL.  */
gpointer lat_picture_find_study (LatPicture *picture, const gchar *key);
