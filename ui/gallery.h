/* The operator chooser: the user's own picture through each operator.  */
#pragma once

#include "image/picture.h"
#include "settings/settings.h"

#include <gtk/gtk.h>

typedef struct LatGallery LatGallery;

/* CHOSEN is called with DATA and the operator's own settings, as the user last left them; it takes
 * them over.  The gallery lives as long as its widget.  */
LatGallery *lat_gallery_new (LatPicture *picture,
                             void (*chosen) (gpointer data, LatSettings *variant), gpointer data);
GtkWidget *lat_gallery_widget (const LatGallery *gallery);

/* Selects VARIANT's operator and remembers its settings.  */
void lat_gallery_set_current (LatGallery *gallery, const LatSettings *variant);

/* Makes the thumbnails, one after another; later calls do nothing.  */
void lat_gallery_fill (LatGallery *gallery);
