/* A bracket's frames in a dialog: reading them, their list, and the ghost brush.  */
#pragma once

#include "panels/brush.h"
#include "panels/frame-list.h"
#include "panels/loader.h"

typedef struct
{
  LatLoader loader;
  LatPane *pane; /* the merge's */
  LatFrameList *list;
  LatBrush *brush;
  GPtrArray *paths;   /* NULL for layers */
  GtkWidget *showing; /* on while the preview shows the picked frame */
  GtkWidget *buttons; /* a box, to which the dialog may add */
} LatFramesPanel;

/* Puts the panel into BOX: a side panel if NARROW, or else the column of the preview.  With FRAMES
 * it is for those layers; with NULL, for files.  */
void lat_frames_panel_init (LatFramesPanel *panel, LatDialog *dialog, LatPane *pane, GtkWidget *box,
                            gboolean narrow, GPtrArray *frames);
void lat_frames_panel_clear (LatFramesPanel *panel);

/* Reads PATHS, which may be the panel's own.  If that is NULL or empty, the preview shows HINT.  */
void lat_frames_panel_open (LatFramesPanel *panel, const GPtrArray *paths, const gchar *hint);

/* Gives ANALYSIS the frames; FALSE if there are none.  */
gboolean lat_frames_panel_supply (const LatFramesPanel *panel, LatAnalysis *analysis);

/* The index in its paths of the picked frame's file, or -1.  */
gint lat_frames_panel_picked (const LatFramesPanel *panel);

/* Appends the frames as the arguments of a script.  */
void lat_frames_panel_script (const LatFramesPanel *panel, GString *script);
