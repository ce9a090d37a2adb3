/* Latitude's limits on size and memory, which are checked before the heavy work, and allocation
 * that can fail.  */
#pragma once

#include "base/system.h"

#define LAT_MAX_FRAMES 64
#define LAT_MAX_MEGAPIXELS 500
#define LAT_MAX_SIDE 524288 /* GIMP's own */
#define LAT_MAX_OPTIONS_BYTES (64 << 10)
#define LAT_MAX_TEXT_BYTES (16 << 20)

/* Each returns FALSE, with an error that gives the limit, if that is exceeded.  */
gboolean lat_check_frame_count (gint n_frames, GError **error);
gboolean lat_check_size (const gchar *name, gint64 width, gint64 height, GError **error);

/* Whether BYTES more fit in the machine, its container and the process's own limits.  */
gboolean lat_check_memory (gdouble bytes, GError **error);

/* Allocates uninitialised memory, to be freed with g_free().  Returns NULL if too little is
 * left.  */
gpointer lat_try_alloc (gsize bytes, GError **error);
