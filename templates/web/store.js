// What this browser keeps. The service keeps nothing.

const TABLE = "work";
let database;
let forgotten = false;

const settled = (request) => new Promise((resolve, reject) => {
  request.onsuccess = () => resolve(request.result);
  request.onerror = () => reject(request.error);
});

async function table(mode) {
  database ??= settled(Object.assign(indexedDB.open("shedcheck", 1), {
    onupgradeneeded: ({ target }) => target.result.createObjectStore(TABLE),
  }));
  return (await database).transaction(TABLE, mode).objectStore(TABLE);
}

async function change(act) {
  const { transaction } = act(await table("readwrite"));
  await new Promise((resolve, reject) => {
    transaction.oncomplete = resolve;
    transaction.onabort = () => reject(transaction.error);
  });
}

const under = (prefix) => IDBKeyRange.bound(prefix, `${prefix}\uffff`);
let onFailure = () => {};
export const whenNotKept = (tell) => (onFailure = tell);

// The work goes on where nothing can be kept, as on a full disk.
export const load = (key) => table("readonly").then((each) => settled(each.get(key))).catch(onFailure);
export const loadAll = async (prefix) => (await table("readonly").then((each) => settled(each.getAll(under(prefix)))).catch(onFailure)) ?? [];
export const keep = async (key, value) => forgotten || change((each) => each.put(value, key)).catch(onFailure);
export const drop = (key) => change((each) => each.delete(key)).catch(onFailure);
export const dropAll = (prefix) => change((each) => each.delete(under(prefix))).catch(onFailure);

export async function forgetEverything() {
  forgotten = true;
  await change((each) => each.clear());
  localStorage.removeItem("language");
  sessionStorage.removeItem("token");
}
