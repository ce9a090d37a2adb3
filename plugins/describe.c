/* plug-in-hdr-describe  */
#include "procedure.h"

#include "help/describe.h"

static gboolean
run (const LatCall *call, GError **error)
{
  call->results[0].data.d_string = lat_describe (lat_call_text (call, 1), error);
  return call->results[0].data.d_string != NULL;
}

static const GimpParamDef arguments[] = {
  LAT_RUN_MODE_ARGUMENT,
  { GIMP_PDB_STRING, "topic",
    "\"merge\", \"flare\", \"tone\", \"highlights\", \"batch\" or an operator; \"\" lists them" },
  LAT_ARGUMENTS_END
};

static const GimpParamDef results[]
    = { { GIMP_PDB_STRING, "text", "The description" }, LAT_ARGUMENTS_END };

const LatProcedure lat_describe_procedure = {
  .name = "plug-in-hdr-describe",
  .blurb = "Describe the options of a Latitude tool or operator",
  .help = "Returns every key of the topic's options string, with its default, what is allowed and "
          "what it does.",
  .arguments = arguments,
  .results = results,
  .run = run,
};
