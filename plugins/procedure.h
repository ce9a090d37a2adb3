/* A procedure in GIMP's database.  */
#pragma once

#include "base/base.h"

#include <libgimp/gimp.h>

#define LAT_MAX_RESULTS 2
#define LAT_MENU "<Image>/Filters/HDR"

typedef struct LatProcedure LatProcedure;

typedef struct
{
  const LatProcedure *procedure;
  GimpRunMode mode;
  const GimpParam *arguments; /* a menu passes only the mode, the image and the drawable */
  GimpParam *results;
} LatCall;

struct LatProcedure
{
  const gchar *name, *blurb, *help, *menu_label, *image_types;
  const GimpParamDef *arguments, *results; /* each ends with a NULL name */
  gboolean (*run) (const LatCall *call, GError **error);
  void (*announce) (const LatProcedure *procedure); /* to menus or file dialogs; or NULL */
  gconstpointer data;
};

#define LAT_RUN_MODE_ARGUMENT                                                                      \
  {                                                                                                \
    GIMP_PDB_INT32, "run-mode",                                                                    \
        "The run mode { RUN-INTERACTIVE (0), RUN-NONINTERACTIVE (1), RUN-WITH-LAST-VALS (2) }"     \
  }
#define LAT_OPTIONS_ARGUMENT                                                                       \
  {                                                                                                \
    GIMP_PDB_STRING, "options",                                                                    \
        "Settings as key=value pairs; \"\" gives the defaults. plug-in-hdr-describe lists the "    \
        "keys"                                                                                     \
  }
#define LAT_ARGUMENTS_END                                                                          \
  {                                                                                                \
    GIMP_PDB_END, NULL, NULL                                                                       \
  }

extern const LatProcedure lat_merge_files_procedure, lat_merge_layers_procedure,
    lat_flare_procedure, lat_tone_procedure, lat_highlights_procedure, lat_batch_procedure,
    lat_batch_command_procedure, lat_describe_procedure, lat_radiance_load_procedure,
    lat_radiance_save_procedure, lat_logluv_load_procedure, lat_logluv_save_procedure,
    lat_pfm_save_procedure, lat_exr_save_procedure;

void lat_announce_in_menu (const LatProcedure *procedure);

/* A string argument; never NULL.  */
const gchar *lat_call_text (const LatCall *call, gint index);

/* TEXT, a file name or a file: URI, as a path.  A URI can spell a name that is not UTF-8.  */
gchar *lat_path_from_argument (const gchar *text);

/* Moves GIMP's progress bar from FROM to TO.  It passes reports on to OUTER, if any, which can stop
 * the work.  */
typedef struct
{
  LatProgress progress;
  gdouble from, to;
  const LatProgress *outer;
} LatStage;

const LatProgress *lat_stage (LatStage *stage, gdouble from, gdouble to, const LatProgress *outer);

/* Shows NOTES, if there are any, as GIMP's user has asked for messages.  */
void lat_show_notes (const gchar *notes);
