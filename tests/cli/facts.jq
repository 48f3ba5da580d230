# What a report says, without its wording. A number is the exit code of the run before it.
if type == "number" then
  "  exit \(.)"
elif has("fixes") then
  "repair \(.path): \(.status); kept \(.records_kept), mended \(.records_mended), "
    + "lost \(.records_lost), bytes set aside \(.bytes_set_aside)"
    + (if .ends_early then "; ends early" else "" end),
  (.fixes[] | "  \(if .loses_data then "loss" else "fix" end) \(.code) at \(.offset), \(.confidence)")
else
  "check \(.path): \(.status); format \(.format), records \(.records)",
  (.findings[] | "  \(.severity) \(.code) at \(.offset)")
end
