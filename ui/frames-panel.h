/* What lies under a merge's preview: the ghost brush, the frames, and the buttons for them.  */
#pragma once

#include "brush.h"
#include "frame-list.h"
#include "loader.h"

typedef struct
{
  LatLoader loader;
  LatPane *pane; /* the merge's */
  LatFrameList *list;
  LatBrush *brush;
  GPtrArray *paths; /* NULL for layers */
  GtkWidget *buttons;
  /* Takes what the user has chosen or dropped, in place of adding it; or NULL.  */
  void (*offer) (LatDialog *dialog, const GPtrArray *places);
} LatFramesPanel;

/* With FRAMES, for those layers; with NULL, for files.  */
void lat_frames_panel_init (LatFramesPanel *panel, LatDialog *dialog, LatPane *pane,
                            GPtrArray *frames);
void lat_frames_panel_clear (LatFramesPanel *panel);

/* Starts with PATHS, to which the settings belong already.  */
void lat_frames_panel_open (LatFramesPanel *panel, const GPtrArray *paths);

/* Both forget what was corrected or painted for the frames so far.  */
void lat_frames_panel_add (LatFramesPanel *panel, const GPtrArray *paths);
void lat_frames_panel_replace (LatFramesPanel *panel, const GPtrArray *paths);

/* Appends the frames as the arguments of a script.  */
void lat_frames_panel_script (const LatFramesPanel *panel, GString *script);
