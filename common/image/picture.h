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

/* Fills SPAN from X, Y, with at most LAT_SPAN pixels, and stops before column END.  */
void lat_source_read (const LatSource *source, LatSpan *span, gint x, gint y, gint end);

/* What a merge knows about a picture besides its pixels, and hands on to Tone Map.  */
typedef struct
{
  gdouble candelas; /* the cd/m2 that 1 stands for, or 0 if unknown */
  gfloat black;     /* the least light that any frame recorded; or 0 if unknown */
  gfloat contrast;  /* the camera's mid-tone contrast, where sRGB has 1; or 0 if unknown */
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

  /* Private: cached results.  */
  GRecMutex lock;
  GPtrArray *reduced;
  gpointer for_screen;
  guint32 *histogram;
  gfloat brightest;
  gchar *analysis_key;
  gpointer analysis;
  GDestroyNotify release_analysis;
} LatPicture;

/* The code that a camera of that CONTRAST gives to light STOPS above middle grey.  */
LAT_INLINE gfloat
lat_camera_code (gfloat stops, gfloat contrast)
{
  return lat_encode (lat_min (LAT_MIDDLE_GREY * lat_exp2 (contrast * stops), 1));
}

/* The highest code, of 1, that still looks black.  */
#define LAT_BLACK_CODE (5 / 255.0f)

/* Returns a new picture with uninitialised pixels, or NULL if there is too little memory.  */
LatPicture *lat_picture_new (gint width, gint height, gboolean has_alpha, const Babl *space,
                             GError **error);

/* Returns a new picture that owns the given planes.  ALPHA may be NULL.  */
LatPicture *lat_picture_from_planes (LatPlane *const rgb[3], LatPlane *alpha, const Babl *space);

/* Returns a new picture with all of SOURCE's pixels, or NULL if there is too little memory.  */
LatPicture *lat_picture_render (const LatSource *source, GError **error);
LatPicture *lat_picture_ref (LatPicture *picture);
void lat_picture_unref (LatPicture *picture);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (LatPicture, lat_picture_unref)

/* Renders SOURCE, which has PICTURE's size and may read from it, over PICTURE.  */
void lat_picture_overwrite (LatPicture *picture, const LatSource *source);

/* Stores row Y from interleaved floats: RGBA if the picture has alpha, or else RGB.  */
void lat_picture_set_row (LatPicture *picture, gint y, const gfloat *pixels);

/* Sets NaN and negative values to 0.  Infinite and absurdly large ones become the largest of the
 * other values.  */
void lat_picture_sanitise (LatPicture *picture);

/* The long side of the copy from which all smaller ones are made.  */
#define LAT_PROXY_SIDE 1536

/* PICTURE at another size, averaged with alpha as the weight.  PICTURE caches and owns the
 * result.  */
LatPicture *lat_picture_resized (LatPicture *picture, gint width, gint height);

/* The same, but it returns a new reference.  Only the latest size is cached, since a window can
 * take any size.  */
LatPicture *lat_picture_for_screen (LatPicture *picture, gint width, gint height);

/* The same as lat_picture_resized(), with a long side of at most LONG_SIDE.  */
LatPicture *lat_picture_within (LatPicture *picture, gint long_side);

/* A percentile of the luminance at full size, ignoring black and transparent pixels.  100 gives the
 * exact maximum.  */
gfloat lat_picture_luminance_percentile (LatPicture *picture, gdouble percent);

/* Returns the luminance as a new plane.  */
LatPlane *lat_picture_luminance (const LatPicture *picture);

/* Caches one slow analysis with PICTURE, so that moving a slider need not repeat it.  ANALYSIS is
 * an atomic reference-counted box; PICTURE takes a reference, and later drops it with RELEASE.  KEY
 * must encode every setting that the analysis depends on.  */
void lat_picture_keep_analysis (LatPicture *picture, const gchar *key, gpointer analysis,
                                GDestroyNotify release);

/* Returns a new reference to the analysis that was cached under KEY, or NULL.  */
gpointer lat_picture_find_analysis (LatPicture *picture, const gchar *key);
