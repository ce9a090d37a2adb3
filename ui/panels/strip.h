/* The strip of brackets: finding them among files and folders, and correcting them by hand.  */
#pragma once

#include "panels/frames-panel.h"
#include "panels/ledger.h"
#include "widgets/gallery.h"

typedef struct
{
  LatDialog *dialog;
  LatLedger *ledger;
  LatFramesPanel *frames;

  /* Called with DIALOG when another bracket, or none, is about to be read.  */
  void (*leaving) (LatDialog *dialog);

  /* The rest is set by lat_strip_init().  */
  LatGallery *gallery;
  LatPane grouping;  /* the batch's settings that say how brackets are found */
  GPtrArray *groups; /* of LatGroup */
  GPtrArray *places; /* the files or folders that were opened */
  guint searching;
} LatStrip;

/* The caller has filled in the first members, and places the gallery.  The controls for a copy of
 * the batch's settings GROUPING go into BOX.  */
void lat_strip_init (LatStrip *strip, const LatSettings *grouping, GtkWidget *box);
void lat_strip_clear (LatStrip *strip);

/* Finds the brackets in PLACES, files or folders, once the present event is over.  */
void lat_strip_open (LatStrip *strip, const GPtrArray *places);

/* Shows the groups as they now are, and opens the one at INDEX, or the nearest.  */
void lat_strip_refresh (LatStrip *strip, gint index, gboolean inherits);

/* The bracket on show, or NULL.  */
const LatGroup *lat_strip_current (const LatStrip *strip);

/* A new array of the selected LatGroups, which it borrows.  It has the one on show at least.  */
GPtrArray *lat_strip_selection (const LatStrip *strip);

/* A new text: the folder that the brackets are from.  There must be a bracket.  */
gchar *lat_strip_folder (const LatStrip *strip);
