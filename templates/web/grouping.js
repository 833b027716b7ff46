// Which of many dropped files belong to one submission.

import { baseName, isMapping } from "./files.js";

const NO_RECORD = /(\.(gif|doc|md|xsd|jsonl|p12|db|ini)|-request\.txt|(^|\/)(read[-_ ]?me|notes?|[說说]明|[備备][註注])(\.txt)?)$/i;
const folderOf = (path) => path.split("/").slice(0, -1).join("/");
const isWithin = (path, folder) => !folder || path.startsWith(`${folder}/`);

function commonFolder(files) {
  let folder = folderOf(files[0].name);
  while (!files.every((file) => isWithin(file.name, folder))) folder = folderOf(folder);
  return folder;
}

// Below the folder that holds them all, each folder is one submission and each loose file another.
// A mapping serves all that lies beside or below it. With `asOne`, loose files are one submission too.
export function grouped(dropped, asOne) {
  const [files, mappings] = [false, true].map((kind) => dropped.filter((file) => isMapping(file) === kind && !NO_RECORD.test(file.name)));
  if (!files.length) return [];
  const root = commonFolder(files);
  const folders = new Set(files.map((file) => folderOf(file.name)).filter((folder) => folder !== root));
  const ownerOf = (file) => [...folders].sort((a, b) => a.length - b.length).find((folder) => isWithin(file.name, folder)) ?? (asOne ? root : null);
  return [...Map.groupBy(files, (file) => ownerOf(file) ?? file)].map(([owner, own]) => ({
    name: (owner.name ?? owner).slice(root && owner !== root ? root.length + 1 : 0) || baseName(own[0].name),
    files: [...own, ...mappings.filter((each) => isWithin(own[0].name, folderOf(each.name)))],
  }));
}
