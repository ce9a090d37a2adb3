/* A chooser that shows each choice as a small picture.  */
#pragma once

#include "widgets/thumbnails.h"

typedef struct
{
  GtkWidget *widget, *icons;
  GtkListStore *store;
  LatThumbnails *thumbnails;
  gint current; /* or -1 */
  void (*chosen) (gpointer data, gint index);
  gpointer data;
} LatGallery;

/* TITLE may have a mnemonic, or be NULL.  The gallery lives as long as its widget.  */
LatGallery *lat_gallery_new (const gchar *title, gint n_columns,
                             void (*chosen) (gpointer data, gint index), gpointer data);

/* Appends a choice, and returns its row.  Neither text is read as markup.  */
GtkTreeIter lat_gallery_add (LatGallery *gallery, const gchar *label, const gchar *tooltip);
void lat_gallery_clear (LatGallery *gallery);

/* Selects choice INDEX, or none if it is -1.  CHOSEN is not called.  */
void lat_gallery_select (LatGallery *gallery, gint index);

/* Shows PICTURE through each of SETTINGS, an array of Tone Map's with one for each choice.  With no
 * PICTURE they are blank.  */
void lat_gallery_show_tones (LatGallery *gallery, LatPicture *picture, const GPtrArray *settings);

/* A new array of gint: the selected choices, in order.  */
GArray *lat_gallery_selection (const LatGallery *gallery);
