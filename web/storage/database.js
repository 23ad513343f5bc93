/** The IndexedDB database of recent work. Its name and its two stores are a stored format. */

/** Two copies of the site on one host keep their work apart. */
export const SCOPE = `smalti ${new URL(".", location.href).pathname}`;
const DATABASE_VERSION = 1;

/** @type {Promise<IDBDatabase> | undefined} */
let database;

/**
 * @param {IDBTransactionMode} mode
 * @param {(autosaves: IDBObjectStore, sources: IDBObjectStore) => IDBRequest} act
 * @returns {Promise<any>} the request's result, once the transaction is complete
 */
export async function transact(mode, act) {
  const attempt = async () => {
    database ??= connect();
    const connection = database;
    try {
      const transaction = (await connection).transaction(["works", "sources"], mode);
      const request = act(transaction.objectStore("works"), transaction.objectStore("sources"));
      await new Promise((oncomplete, onabort) =>
        Object.assign(transaction, { oncomplete, onabort }),
      );
      return request.result;
    } catch (error) {
      if (database === connection) database = undefined;
      connection.then((opened) => opened.close()).catch(() => {});
      throw error;
    }
  };
  // A browser closes the connection when the tab sleeps or the site's data is cleared.
  return attempt()
    .catch(attempt)
    .catch((cause) => {
      throw new Error("This browser's storage is full or blocked. Check its settings.", { cause });
    });
}

/** @returns {Promise<IDBDatabase>} */
function connect() {
  return new Promise((resolve, reject) => {
    const request = indexedDB.open(SCOPE, DATABASE_VERSION);
    request.onupgradeneeded = () => {
      request.result.createObjectStore("works", { keyPath: "key" });
      request.result.createObjectStore("sources");
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      request.result.onversionchange = () => request.result.close();
      resolve(request.result);
    };
  });
}
