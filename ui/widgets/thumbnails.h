/* Small pictures for the rows of a list, made one after another in the background.  */
#pragma once

#include "image/picture.h"
#include "settings/settings.h"
#include "widgets/toolkit.h"

typedef struct LatThumbnails LatThumbnails;

/* The thumbnails go into COLUMN of MODEL, a list or tree store, and fit WIDTH by HEIGHT.  The
 * object lives as long as VIEW.  */
LatThumbnails *lat_thumbnails_new (GtkWidget *view, GtkTreeModel *model, gint column, gint width,
                                   gint height);

/* Queues PICTURE as Tone Map renders it; or a blank, if it is NULL.  */
void lat_thumbnails_add_tone (LatThumbnails *self, GtkTreeIter *row, LatPicture *picture,
                              const LatSettings *settings);

/* Queues the middle exposure of PATHS.  */
void lat_thumbnails_add_bracket (LatThumbnails *self, GtkTreeIter *row, const GPtrArray *paths);

/* Drops the queued thumbnails.  Call it before any row is removed.  */
void lat_thumbnails_forget (LatThumbnails *self);
